package io.kindred.index.write;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.tensor.Device;
import io.kindred.index.IndexSummary;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Kind;
import io.kindred.index.store.Manifest;
import io.kindred.index.store.Snapshot;
import io.kindred.index.store.Store;
import io.kindred.index.store.Transaction;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.read.Input;
import io.kindred.storage.graph.read.Inputs;
import io.kindred.storage.table.Table;
import io.kindred.storage.table.Tables;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One indexing run: choose the files, settle the encoders, write the items, commit. */
public final class IndexRun {
  private static final int GRAPHS_PER_BATCH = 128;
  private static final int GRAPHS_PER_DEVICE_BATCH = 2048;

  private final Transaction transaction;
  private final IndexJob job;
  private final RunLog log;

  private IndexRun(Transaction transaction, IndexJob job, RunLog log) {
    this.transaction = transaction;
    this.job = job;
    this.log = log;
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
    Map<String, Encoder<?>> trained = EncoderPlan.trainAhead(store, job);
    try (Transaction transaction = store.begin()) {
      return new IndexRun(transaction, job, log).index(inputs, trained);
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    }
  }

  private IndexSummary index(List<Input> inputs, Map<String, Encoder<?>> trained)
      throws IOException {
    Selection selection = Selection.of(inputs, statedKind(), job.reading());
    Map<String, Metadata> table = readTable();
    EncoderPlan plan = new EncoderPlan(transaction, job, selection.kind(), trained);
    long expected = selection.inputs().size();
    if (selection.kind() == Kind.GRAPHS) {
      GraphSample.Sweep incoming =
          graphs -> {
            GraphSample.of(selection.inputs(), job.reading(), this::failEarly).offer(graphs);
            job.graphs().forEach(record -> graphs.accept(record::graph));
          };
      job.progress().update("reading", 0, 0);
      expected = GraphSample.count(incoming);
      plan.provideDefault(incoming, expected);
    } else {
      plan.provideForOperations(selection.inputs());
    }

    Manifest manifest = plan.manifest();
    Device device = Device.select(job.backend(), Device.Workload.SMALL_GRAPHS);
    Drafter drafter = new Drafter(manifest, plan.load(), device);
    int graphsPerBatch = device == Device.SIMD ? GRAPHS_PER_BATCH : GRAPHS_PER_DEVICE_BATCH;
    int batch = selection.kind() == Kind.GRAPHS ? graphsPerBatch : 1;
    Snapshot base = transaction.base().orElse(null);
    if (base != null && (job.rebuild() || !base.manifest().covers(manifest))) {
      transaction.expect(base.size(), job.threads());
      Rewrite rewrite = new Rewrite(transaction, drafter, log, job.progress());
      try (Pipeline pipeline = new Pipeline(job.threads(), batch, rewrite)) {
        rewrite.feed(manifest, pipeline);
        pipeline.drain();
      }
      transaction.publish();
    }
    transaction.expect(expected, job.threads());
    Intake intake = new Intake(transaction, job, drafter, table, log, expected);
    try (Pipeline pipeline = new Pipeline(job.threads(), batch, intake)) {
      intake.feed(selection, pipeline);
    }
    log.requireProgress(selection.kind());
    job.progress().update("committing", 0, 0);
    transaction.publish();
    transaction.commit(manifest);
    return log.summary(base == null ? 0 : base.size(), selection.passedOver());
  }

  /** Indexing itself reports each fault; a strict run need not train before it fails. */
  private void failEarly(InputException fault) {
    if (job.strict()) {
      throw fault;
    }
  }

  /** The kind that the collection has or the request names; null if the files must tell. */
  private @Nullable Kind statedKind() {
    Kind stored = transaction.base().map(base -> base.manifest().kind()).orElse(null);
    Kind asked = job.graphs().isEmpty() ? job.kind() : Kind.GRAPHS;
    if (stored != null && asked != null && stored != asked) {
      throw new InvalidRequestException("the collection holds " + stored + ", not " + asked);
    }
    if (stored == null && asked == null && !job.hasContent()) {
      throw new InvalidRequestException("a new collection needs files to index, or its kind");
    }
    return stored != null ? stored : asked;
  }

  private Map<String, Metadata> readTable() {
    Source file = job.metadata();
    if (file == null) {
      return Map.of();
    }
    Table table = Tables.read(file, job.reading().withFormat(null).withLabelColumn(null));
    table.notes().forEach(note -> log.note(file + ": " + note));
    return table.byId();
  }
}
