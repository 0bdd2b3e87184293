package io.kindred.index.write;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.tensor.Device;
import io.kindred.index.IndexSummary;
import io.kindred.index.Kind;
import io.kindred.index.store.Manifest;
import io.kindred.index.store.StagedItems;
import io.kindred.index.store.Store;
import io.kindred.index.store.Transaction;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.read.Input;
import io.kindred.storage.graph.read.PendingRecord;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.apache.lucene.util.IOUtils;

/**
 * Writes one shard of a run that is spread over machines. Each shard starts as a copy of the run's
 * {@link #makeTemplate template}. If it gets all records of an id's {@link RunIds#stem stem} in the
 * run's order, the shards together hold what one {@link IndexRun} would. Not thread-safe.
 */
public final class ShardWriter implements Closeable {
  /**
   * What a shard holds.
   *
   * @param rowsUsed how many rows of the metadata table named one of its items
   */
  public record Written(IndexSummary summary, int rowsUsed) {}

  private final Transaction transaction;
  private final Manifest manifest;
  private final RunLog log;
  private final StagedItems staged;
  private final FileTally tally;
  private final RecordFeeder intake;

  private ShardWriter(Transaction transaction, IndexJob job, long heap) throws IOException {
    this.transaction = transaction;
    manifest = transaction.base().orElseThrow().manifest();
    log = new RunLog(job);
    staged = transaction.stageWithin(heap);
    DocumentBuilder drafter =
        new DocumentBuilder(manifest, transaction.encoders().loadAll(manifest), Device.SIMD);
    // The template's maker reports the table's notes, once for all shards.
    Map<String, Metadata> table = RunInputs.readTable(job, new RunLog(job));
    tally = new FileTally((id, item) -> staged.add(item), 0);
    intake = new RecordFeeder(tally, job, drafter, table, new RunIds(KeptItems.NONE), log, 0);
  }

  /**
   * Makes an empty collection with the encoders that a run of this job would have.
   *
   * @param job names the kind; its graphs are only the sample for the default encoder
   * @param operations whether any of the run's models is an ONNX file
   */
  public static void makeTemplate(Path folder, IndexJob job, boolean operations)
      throws IOException {
    Kind kind = requireNonNull(job.kind());
    try (Store store = new Store(folder);
        Transaction transaction = store.begin(job.progress())) {
      EncoderPlan plan = new EncoderPlan(transaction, job, kind, Map.of());
      if (kind == Kind.GRAPHS) {
        plan.provideDefault(
            graphs -> job.graphs().forEach(record -> graphs.accept(record::graph)),
            job.graphs().size());
      } else if (operations) {
        plan.provideForOperations();
      }
      transaction.commit(commit -> commit.finish(plan.manifest()));
    }
  }

  /**
   * Starts to fill a copy of the template.
   *
   * @param job gives the ids' prefix and the metadata table
   * @param heap the bytes that the writer may use for its buffers
   */
  public static ShardWriter open(Store template, IndexJob job, long heap) throws IOException {
    Transaction transaction = template.begin(job.progress());
    try {
      return new ShardWriter(transaction, job, heap);
    } catch (IOException | RuntimeException e) {
      IOUtils.closeWhileHandlingException(transaction);
      throw e;
    }
  }

  /** Adds a graph, or throws the {@link InputException} that rejects it alone. */
  public void addGraph(PendingRecord record) throws IOException {
    add(intake.graph(record).get());
  }

  /**
   * The same for a model.
   *
   * @param path where its file lasts, as the input is only a copy
   */
  public void addModel(Input input, String path) throws IOException {
    add(intake.model(input, path));
  }

  private void add(Draft draft) throws IOException {
    Optional<Pipeline.Write> write = intake.accept(draft);
    if (write.isPresent()) {
      write.get().run();
    }
  }

  /** Commits the items as one segment. */
  public Written finish() throws IOException {
    tally.finish();
    staged.seal();
    transaction.commit(
        commit -> {
          commit.add(staged);
          commit.finish(manifest);
        });
    return new Written(log.summary(log.stored, 0), intake.rowsUsed());
  }

  @Override
  public void close() throws IOException {
    transaction.close();
  }
}
