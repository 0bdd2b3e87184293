package io.kindred.index.write;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.tensor.Device;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Kind;
import io.kindred.index.store.GroupCommits;
import io.kindred.index.store.Manifest;
import io.kindred.index.store.Snapshot;
import io.kindred.index.store.StagedItems;
import io.kindred.index.store.Store;
import io.kindred.index.store.Transaction;
import io.kindred.storage.Progress;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.lucene.index.IndexableField;

/**
 * Changes stored items' metadata, without reading their files or embedding them again. Each patch
 * applies to its item as the commit finds it, so that no concurrent write is undone.
 */
public final class MetadataUpdate {
  private final Store store;

  /** By the ids as they are stored. */
  private final Map<String, MetadataPatch> patches = new HashMap<>();

  private final List<String> found = new ArrayList<>();

  private MetadataUpdate(Store store) {
    this.store = store;
  }

  /** Returns those of the ids that the collection has. */
  public static List<String> run(Store store, Map<String, MetadataPatch> byId, Progress progress)
      throws IOException {
    MetadataUpdate update = new MetadataUpdate(store);
    boolean few;
    try (Snapshot snapshot = store.acquire()) {
      few = RunInputs.isFew(snapshot.manifest().kind(), byId.size());
    }
    if (few) {
      store.smallWrites().commitPlanned(before -> update.draftFew(before, byId));
    } else {
      update.runAside(byId, progress);
    }
    return List.copyOf(update.found);
  }

  private void resolve(Snapshot snapshot, Map<String, MetadataPatch> byId) throws IOException {
    for (Map.Entry<String, MetadataPatch> patch : byId.entrySet()) {
      String id = snapshot.storedId(patch.getKey()).orElse(null);
      if (id != null) {
        if (patches.put(id, patch.getValue()) != null) {
          throw new InvalidRequestException("the id '" + id + "' is given twice, in two spellings");
        }
        found.add(patch.getKey());
      }
    }
  }

  private Rewrite rewrite(Snapshot source, Collection<String> ids, int threads, Progress progress)
      throws IOException {
    Manifest manifest = source.manifest();
    Rewrite.Target target =
        new Rewrite.Target(
            manifest,
            new DocumentBuilder(manifest, store.encoders().loadAll(manifest), Device.SIMD),
            saidWhenStored -> {},
            threads,
            manifest.kind() == Kind.GRAPHS ? IndexRun.GRAPHS_PER_BATCH : 1,
            /* anew= */ false,
            (id, stored) -> requireNonNull(patches.get(id)).applyTo(id, stored));
    return Rewrite.some(source, ids, target, progress);
  }

  private GroupCommits.Write draftFew(Snapshot before, Map<String, MetadataPatch> byId)
      throws IOException {
    resolve(before, byId);
    Map<String, List<IndexableField>> items = new HashMap<>();
    rewrite(before, patches.keySet(), 1, Progress.NONE).writeTo(items::put);
    return new GroupCommits.Write(before.manifest(), items, Set.of());
  }

  private void runAside(Map<String, MetadataPatch> byId, Progress progress) throws IOException {
    try (Transaction transaction = store.begin(progress)) {
      Snapshot base = transaction.base().orElseThrow(() -> Store.absent(store.folder()));
      resolve(base, byId);
      int threads = Runtime.getRuntime().availableProcessors();
      StagedItems all = rewrite(base, patches.keySet(), threads, progress).stageIn(transaction);
      progress.update("committing", 0, 0);
      transaction.commit(
          commit -> {
            List<String> overtaken =
                transaction.overtaken().stream().filter(patches::containsKey).toList();
            StagedItems late =
                rewrite(commit.before().orElseThrow(), overtaken, 1, Progress.NONE)
                    .stageIn(transaction);
            commit.replace(patches.keySet(), all);
            commit.replace(overtaken, late);
            commit.finish(base.manifest());
          });
    }
  }
}
