package io.kindred.index.write;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.tensor.Device;
import io.kindred.index.IndexSummary;
import io.kindred.index.Kind;
import io.kindred.index.dump.Dump;
import io.kindred.index.store.Commit;
import io.kindred.index.store.GroupCommits;
import io.kindred.index.store.Manifest;
import io.kindred.index.store.Snapshot;
import io.kindred.index.store.StagedItems;
import io.kindred.index.store.Store;
import io.kindred.index.store.Transaction;
import io.kindred.storage.InputException;
import io.kindred.storage.Progress;
import io.kindred.storage.graph.read.Input;
import io.kindred.storage.graph.read.Inputs;
import io.kindred.storage.text.ReadOptions;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.store.AlreadyClosedException;
import org.jspecify.annotations.Nullable;

/**
 * One indexing run: choose the files, settle the encoders, draft the items, commit. A few items
 * join a group commit; anything more takes a transaction.
 */
public final class IndexRun {
  static final int GRAPHS_PER_BATCH = 128;
  private static final int GRAPHS_PER_DEVICE_BATCH = 2048;

  private final Store store;
  private final IndexJob job;
  private final RunInputs incoming;
  private final Device device;

  /** How many items a thread drafts at a time. */
  private final int batch;

  /** Whether the collection has taken over the settings and encoders of a dump. */
  private boolean restores;

  private IndexRun(Store store, IndexJob job, RunInputs incoming) {
    this.store = store;
    this.job = job;
    this.incoming = incoming;
    device = Device.select(job.backend(), Device.Workload.SMALL_GRAPHS);
    int graphsPerBatch = device == Device.SIMD ? GRAPHS_PER_BATCH : GRAPHS_PER_DEVICE_BATCH;
    batch = incoming.kind() == Kind.GRAPHS ? graphsPerBatch : 1;
  }

  public static IndexSummary run(Store store, IndexJob job) throws IOException {
    RunLog log = new RunLog(job);
    List<Input> inputs = new ArrayList<>(Inputs.expand(job.paths()));
    // A collection may lie in the folder that it indexes.
    Path own = store.folder().toAbsolutePath().normalize();
    inputs.removeIf(
        input ->
            !input.named()
                && input
                    .source()
                    .path()
                    .orElseThrow()
                    .toAbsolutePath()
                    .normalize()
                    .startsWith(own));
    job.uploads().forEach(upload -> inputs.add(new Input(upload, upload.name(), true)));
    Map<String, Encoder<?>> trained = EncoderPlan.trainAhead(store, job, log);
    try (Closeable lease = store.lease()) {
      IndexRun run;
      try (Snapshot snapshot = store.acquireIfAny()) {
        if (snapshot != null && snapshot.size() > 0 && !inputs.isEmpty()) {
          warnOfOtherReading(snapshot.manifest(), job, log);
        }
        run = new IndexRun(store, job, RunInputs.of(inputs, snapshot, job, log));
      }
      IndexSummary summary = run.index(trained, log);
      if (!run.restores && FamilyPlan.isWorthALook(job, run.incoming.kind(), summary)) {
        run.hashFamilies();
      }
      return summary;
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    } catch (AlreadyClosedException e) {
      // Where one thread has met a failure of the disk, the others find Lucene's writer closed.
      throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getMessage(), e);
    }
  }

  private static void warnOfOtherReading(Manifest manifest, IndexJob job, RunLog log) {
    ReadOptions before = manifest.reading();
    ReadOptions now = manifest.readingOfItems(job.reading()).lasting();
    if (manifest.kind() == Kind.GRAPHS && !now.equals(before)) {
      log.note(
          "earlier files were read with %s, and these with %s; queries are read with %s"
              .formatted(before, now, now.orElse(before)));
    }
  }

  private IndexSummary index(Map<String, Encoder<?>> trained, RunLog log) throws IOException {
    for (RunLog attempt = log.copy(); ; attempt = log.quietCopy()) {
      GroupCommits.Write write;
      try (Snapshot base = store.acquireIfAny()) {
        if (base == null || !incoming.isFew() || !EncoderPlan.keeps(base, job, incoming)) {
          return indexAside(trained, attempt);
        }
        write = draftFew(base, attempt);
      }
      // There is no receipt if a reindex has switched the encoders since the items were drafted.
      GroupCommits.Receipt receipt = store.smallWrites().commit(write).orElse(null);
      if (receipt != null) {
        attempt.replaced = receipt.found().size();
        return attempt.summary(receipt.items(), incoming.passedOver());
      }
    }
  }

  private GroupCommits.Write draftFew(Snapshot base, RunLog log) throws IOException {
    Map<String, List<IndexableField>> items = new ConcurrentHashMap<>();
    DocumentBuilder drafter = drafter(base.manifest());
    draft(drafter, items::put, base, log);
    return new GroupCommits.Write(base.manifest(), items, Set.of());
  }

  private DocumentBuilder drafter(Manifest manifest) {
    return new DocumentBuilder(manifest, store.encoders().loadAll(manifest), device);
  }

  private RunIds draft(DocumentBuilder drafter, ItemSink sink, @Nullable Snapshot base, RunLog log)
      throws IOException {
    SyncPlan sync = incoming.sync();
    RunIds ids = new RunIds(sync == null ? KeptItems.NONE : sync.keptIn(base));
    RecordFeeder intake =
        new RecordFeeder(
            new FileTally(sink, incoming.hash()),
            job,
            drafter,
            incoming.table(),
            ids,
            log,
            incoming.count());
    int threads = incoming.count() <= batch ? 1 : job.threads();
    log.unchanged = sync == null ? 0 : sync.unchangedFiles();
    try (Pipeline pipeline = new Pipeline(threads, batch, intake)) {
      intake.feed(incoming, restores, pipeline);
    }
    if (log.unchanged == 0 && !(restores && incoming.count() == 0)) {
      log.requireProgress(incoming.kind());
    }
    job.progress().update("committing", 0, 0);
    return ids;
  }

  /** The settings of the run's one dump, if it is whole and the collection has none to lose. */
  private Optional<Dump.Settings> restorable(Optional<Snapshot> base, RunLog log) {
    boolean vacant =
        base.stream()
            .allMatch(
                stored ->
                    stored.size() == 0
                        && stored.manifest().encoders().stream().allMatch(EncoderPlan::isDefault));
    List<RunFile> dumps = incoming.files().stream().filter(file -> file.dump() != null).toList();
    for (RunFile file : dumps) {
      Dump dump = requireNonNull(file.dump());
      String name = file.input().source().name();
      Optional<String> gap = dump.gap();
      if (gap.isPresent() && job.strict()) {
        throw new InputException(name, "this dump was cut short or edited: " + gap.get());
      } else if (gap.isPresent()) {
        log.note(
            name
                + ": this dump was cut short or edited, so its encoders are not taken: "
                + gap.get());
      } else if (vacant && dumps.size() == 1 && job.encoders().isEmpty()) {
        return Optional.of(dump.settings());
      } else {
        log.note(
            name
                + ": its encoders are not taken, as only one dump into an empty collection brings its own");
      }
    }
    return Optional.empty();
  }

  private EncoderPlan plan(Transaction transaction, Map<String, Encoder<?>> trained, RunLog log)
      throws IOException {
    Optional<Dump.Settings> restored = restorable(transaction.base(), log);
    restores = restored.isPresent();
    EncoderPlan plan = new EncoderPlan(transaction, job, incoming.kind(), trained, restored);
    if (incoming.kind() == Kind.GRAPHS && !restores) {
      plan.provideDefault(incoming.graphs(), incoming.count());
    } else if (plan.manifest().readsNoGraphs() && incoming.hasOperations()) {
      plan.provideForOperations();
    }
    if (!restores && incoming.dumps().findAny().isPresent()) {
      plan.admitEarlierSketches();
    }
    return plan;
  }

  private IndexSummary indexAside(Map<String, Encoder<?>> trained, RunLog log) throws IOException {
    try (Transaction transaction = store.begin(job.progress())) {
      Manifest manifest = plan(transaction, trained, log).manifest();
      DocumentBuilder drafter = drafter(manifest);
      Optional<Commit.Change> rewritten =
          rewrite(transaction, manifest, drafter, log, job.rebuild());
      StagedItems staged = transaction.stage(incoming.count(), incoming.isLarge(), job.threads());
      RunIds ids =
          draft(drafter, (id, item) -> staged.add(item), transaction.base().orElse(null), log);
      staged.seal();
      job.progress().update("committing", 0, 0);
      long[] before = {0};
      transaction.commit(
          commit -> {
            if (rewritten.isPresent()) {
              rewritten.get().applyTo(commit);
            }
            before[0] = commit.before().map(Snapshot::size).orElse(0);
            for (int i = 0; before[0] > 0 && i < ids.size(); i++) {
              if (commit.before().orElseThrow().find(ids.get(i)).isPresent()) {
                log.replaced++;
                commit.delete(ids.get(i));
              }
            }
            if (incoming.sync() != null) {
              log.deleted = incoming.sync().deleteStale(commit, ids, log);
            }
            commit.add(staged);
            commit.finish(manifest);
          });
      return log.summary(
          before[0] + log.stored - log.replaced - log.deleted, incoming.passedOver());
    }
  }

  /** A commit of its own, as only then are the new models' fingerprints there to fit to. */
  private void hashFamilies() throws IOException {
    try (Transaction transaction = store.begin(job.progress())) {
      Manifest manifest = FamilyPlan.refit(transaction, job);
      if (!manifest.equals(transaction.base().orElseThrow().manifest())) {
        // Whatever it would warn of was said when the models were stored.
        Optional<Commit.Change> rewritten =
            rewrite(transaction, manifest, drafter(manifest), new RunLog(job), /* anew= */ false);
        transaction.commit(
            commit -> {
              if (rewritten.isPresent()) {
                rewritten.get().applyTo(commit);
              }
              commit.finish(manifest);
            });
      }
    }
  }

  /** Stages the stored items anew if the run calls for it, and returns the switch to them. */
  private Optional<Commit.Change> rewrite(
      Transaction transaction, Manifest manifest, DocumentBuilder drafter, RunLog log, boolean anew)
      throws IOException {
    Snapshot base = transaction.base().orElse(null);
    if (base == null || (!anew && base.manifest().covers(manifest))) {
      return Optional.empty();
    }
    Rewrite.Target target =
        new Rewrite.Target(
            manifest,
            drafter,
            log::warn,
            job.threads(),
            batch,
            anew,
            (id, stored) -> stored.metadata());
    StagedItems all = Rewrite.all(base, target, job.progress()).stageIn(transaction);
    return Optional.of(
        commit -> {
          // What small writes did meanwhile was done with the old encoders.
          StagedItems late =
              Rewrite.some(
                      commit.before().orElseThrow(), transaction.overtaken(), target, Progress.NONE)
                  .stageIn(transaction);
          commit.deleteAll();
          commit.add(all);
          commit.replace(transaction.overtaken(), late);
        });
  }
}
