package io.kindred.index.store;

import io.kindred.index.Kind;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.Progress;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.MultiReader;
import org.apache.lucene.index.MultiTerms;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FilterDirectory;
import org.apache.lucene.store.Lock;
import org.apache.lucene.store.NoLockFactory;
import org.apache.lucene.util.IOUtils;

/** Joins collections into a new one by copying their segments, so nothing is embedded again. */
public final class ShardMerge {
  /** A file beside a job's shards for as long as some may be missing. */
  public static final String UNFINISHED = "_UNFINISHED";

  private record Shard(Store store, Snapshot snapshot) {
    InputException refusal(String reason) {
      return new InputException(store.folder().toString(), reason);
    }
  }

  private final List<Shard> shards;

  private ShardMerge(List<Shard> shards) {
    this.shards = shards;
  }

  /**
   * Makes the collection in one commit, and leaves the shards as they are.
   *
   * @param folders one or more collections
   * @return the number of items
   * @throws KindredException if a shard is damaged, has other encoders, or shares an id
   */
  public static long merge(Path target, List<Path> folders, Progress progress) {
    Deque<Closeable> opened = new ArrayDeque<>();
    try (Closeable all = () -> IOUtils.close(opened);
        Store merged = new Store(target);
        Transaction transaction = merged.begin(progress)) {
      if (transaction.base().isPresent()) {
        throw new InputException(
            target.toString(), "it is a collection already; name a new folder");
      }
      List<Shard> shards = new ArrayList<>();
      for (Path folder : folders) {
        progress.update("checking", shards.size(), folders.size());
        if (Files.exists(folder.toAbsolutePath().resolveSibling(UNFINISHED))) {
          throw new InputException(
              folder.toString(),
              UNFINISHED
                  + " lies beside it, so its job has not put all shards in place; wait, or run it again");
        }
        try (PinnedCommit files = PinnedCommit.latest(folder)) {
          files.requireSound();
        }
        Store store = new Store(folder);
        opened.push(store);
        Snapshot snapshot = store.acquire();
        opened.push(snapshot);
        shards.add(new Shard(store, snapshot));
      }
      return new ShardMerge(shards).commit(transaction, progress);
    } catch (IOException e) {
      throw CollectionException.of(target, e);
    }
  }

  private long commit(Transaction transaction, Progress progress) throws IOException {
    Shard fullest =
        Collections.max(
            shards, Comparator.comparingInt(shard -> binding(shard.snapshot.manifest()).size()));
    shards.forEach(shard -> requireAlike(shard, fullest));
    requireRoom();
    requireDistinctIds();
    Manifest manifest =
        fullest
            .snapshot
            .manifest()
            .withEarlierSketches(
                shards.stream().anyMatch(shard -> shard.snapshot.manifest().earlierSketches()));
    for (EncoderEntry entry : manifest.encoders()) {
      transaction.encoders().copy(entry, fullest.store.encoders());
    }
    transaction.commit(
        commit -> {
          for (int i = 0; i < shards.size(); i++) {
            progress.update("merging", i, shards.size());
            commit.add(checkedCommit(shards.get(i)));
          }
          commit.finish(manifest);
        });
    return shards.stream().mapToLong(shard -> shard.snapshot.size()).sum();
  }

  private static void requireAlike(Shard shard, Shard model) {
    Manifest own = shard.snapshot.manifest();
    Manifest wanted = model.snapshot.manifest();
    Path other = model.store.folder();
    if (own.kind() != wanted.kind()) {
      throw shard.refusal(
          "it holds %s, and %s holds %s".formatted(own.kind(), other, wanted.kind()));
    }
    if (own.format() != wanted.format()) {
      throw shard.refusal(
          "it has format %d, and %s has %d; upgrade the older with kindred reindex --no-train"
              .formatted(own.format(), other, wanted.format()));
    }
    if (own.hnsw() != wanted.hnsw()) {
      throw shard.refusal("either it or " + other + " has an HNSW graph; both must, or neither");
    }
    if (own.inchiKeys() != wanted.inchiKeys()) {
      throw shard.refusal("either it or " + other + " has InChIKeys; both must, or neither");
    }
    if (own.tanimoto() != wanted.tanimoto()) {
      throw shard.refusal(
          "either it or " + other + " has an index for tanimoto; both must, or neither");
    }
    Set<EncoderEntry> needed = binding(wanted);
    if (own.kind() == Kind.MODELS && own.readsNoGraphs()) {
      // It holds no ONNX model, so such an encoder would have had nothing to embed.
      needed.removeIf(entry -> entry.input() == Kind.GRAPHS);
    }
    if (!needed.equals(binding(own))) {
      throw shard.refusal(
          "its encoders differ from those of "
              + other
              + "; index all shards with the same --encoder");
    }
  }

  /** The encoders that shards must share. Models that a family's has not seen are scanned. */
  private static Set<EncoderEntry> binding(Manifest manifest) {
    Set<EncoderEntry> encoders = new HashSet<>(manifest.encoders());
    encoders.removeIf(EncoderEntry::isFamily);
    return encoders;
  }

  private void requireRoom() {
    long documents = shards.stream().mapToLong(shard -> shard.snapshot.reader().maxDoc()).sum();
    if (documents > IndexWriter.MAX_DOCS) {
      throw new KindredException(
          "the shards hold %,d items, and one collection takes %,d; load them into OpenSearch"
              .formatted(documents, IndexWriter.MAX_DOCS));
    }
  }

  /** Walks all shards' sorted ids together, so it needs no memory for them. */
  private void requireDistinctIds() throws IOException {
    IndexReader[] readers =
        shards.stream().map(shard -> shard.snapshot.reader()).toArray(IndexReader[]::new);
    try (MultiReader all = new MultiReader(readers, /* closeSubReaders= */ false)) {
      Terms terms = MultiTerms.getTerms(all, Fields.ID);
      TermsEnum ids = terms == null ? TermsEnum.EMPTY : terms.iterator();
      while (ids.next() != null) {
        // The count includes deleted and replaced items.
        if (ids.docFreq() > 1) {
          requireOneHolder(ids.term().utf8ToString());
        }
      }
    }
  }

  private void requireOneHolder(String id) throws IOException {
    Shard first = null;
    for (Shard shard : shards) {
      if (shard.snapshot.find(id).isPresent()) {
        if (first != null) {
          throw shard.refusal("the id '%s' is also in %s".formatted(id, first.store.folder()));
        }
        first = shard;
      }
    }
  }

  /**
   * Shows Lucene only the commit that was checked, and takes no lock, as a shard may be read-only.
   */
  private static Directory checkedCommit(Shard shard) throws IOException {
    String[] files =
        ((DirectoryReader) shard.snapshot.reader())
            .getIndexCommit().getFileNames().stream().sorted().toArray(String[]::new);
    return new FilterDirectory(shard.store.directory()) {
      @Override
      public String[] listAll() {
        return files.clone();
      }

      @Override
      public Lock obtainLock(String name) {
        return NoLockFactory.INSTANCE.obtainLock(this, name);
      }
    };
  }
}
