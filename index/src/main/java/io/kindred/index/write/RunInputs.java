package io.kindred.index.write;

import static java.util.Objects.requireNonNull;

import io.kindred.index.InvalidRequestException;
import io.kindred.index.Kind;
import io.kindred.index.dump.Dump;
import io.kindred.index.input.OperationGraphs;
import io.kindred.index.input.Selection;
import io.kindred.index.store.Snapshot;
import io.kindred.index.train.GraphSample;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.graph.read.Input;
import io.kindred.storage.graph.read.RecordSink;
import io.kindred.storage.table.Table;
import io.kindred.storage.table.Tables;
import io.kindred.storage.text.Limits;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a run brings, once its files are sorted and counted.
 *
 * @param files those to read, which a sync leaves out if they are unchanged
 * @param passedOver see {@link Selection}
 * @param table metadata by id
 * @param graphs empty for models
 * @param count its records or model files, readable or not
 * @param characters about the length of its graphs as text, apart from dumps
 * @param hash see {@link FileStamp#hashOfRun}
 * @param sync null unless the job asks for one
 */
record RunInputs(
    Kind kind,
    List<RunFile> files,
    long passedOver,
    Map<String, Metadata> table,
    GraphSample.Sweep graphs,
    long count,
    long characters,
    long hash,
    @Nullable SyncPlan sync) {
  private static final int RECORDS_PER_REPORT = 1024;

  /** Up to these, a run is drafted on the heap. A model's sketch is far larger than a graph. */
  private static final int FEW_GRAPHS = 1000;

  private static final int FEW_MODELS = 16;

  /**
   * Surveys the run's content.
   *
   * @param stored the collection as it is; null for a new one
   */
  static RunInputs of(List<Input> inputs, @Nullable Snapshot stored, IndexJob job, RunLog log)
      throws IOException {
    job.progress().update("reading", 0, 0);
    Map<Boolean, List<Input>> areDumps =
        inputs.stream().collect(Collectors.partitioningBy(input -> Dump.isDump(input.source())));
    Kind stated = statedKind(stored == null ? null : stored.manifest().kind(), job);
    List<RunFile> found = new ArrayList<>();
    for (Input input : requireNonNull(areDumps.get(true))) {
      Optional<FileStamp> stamp = FileStamp.of(input, Kind.GRAPHS, job);
      Dump dump = new Dump(input.source());
      stated = Objects.requireNonNullElse(stated, dump.kind());
      requireKind(stated, dump.kind());
      found.add(new RunFile(input, stamp, dump));
    }
    Selection selection = Selection.of(requireNonNull(areDumps.get(false)), stated, job.reading());
    Kind kind = selection.kind();
    selection.inputs().forEach(in -> found.add(new RunFile(in, FileStamp.of(in, kind, job), null)));

    List<FileStamp> stamps = found.stream().flatMap(file -> file.stamp().stream()).toList();
    SyncPlan sync = job.sync() ? new SyncPlan(job, stored, stamps) : null;
    List<RunFile> files =
        found.stream()
            .filter(file -> sync == null || file.stamp().filter(sync::skips).isEmpty())
            .toList();
    long count = job.graphs().size();
    LongAdder characters = new LongAdder();
    job.graphs().forEach(record -> characters.add(characters(record.graph())));
    for (RunFile file : files) {
      count += count(file, kind, count, characters, job);
    }
    GraphSample.Sweep sweep =
        graphs -> {
          for (RunFile file : kind == Kind.GRAPHS ? files : List.<RunFile>of()) {
            sweep(file, job).offer(graphs);
          }
          job.graphs().forEach(record -> graphs.accept(record::graph));
        };
    return new RunInputs(
        kind,
        files,
        selection.passedOver(),
        readTable(job, log),
        sweep,
        count,
        characters.sum(),
        FileStamp.hashOfRun(stamps.stream()),
        sync);
  }

  static long characters(Graph graph) {
    return Limits.ELEMENT_CHARACTERS * ((long) graph.nodeCount() + graph.edgeCount());
  }

  private static long count(
      RunFile file, Kind kind, long before, LongAdder characters, IndexJob job) {
    if (file.dump() != null) {
      return file.dump().items();
    } else if (kind == Kind.MODELS) {
      return 1;
    }
    long[] count = {before};
    RecordSink counter =
        RecordSink.sized(
            (record, length) -> {
              characters.add(length);
              if (++count[0] % RECORDS_PER_REPORT == 0) {
                job.progress().update("reading", count[0], 0);
              }
            });
    try {
      GraphFiles.read(file.input().source(), job.reading(), counter);
    } catch (InputException fault) {
      failEarly(fault, job);
    }
    return count[0] - before;
  }

  private static GraphSample.Sweep sweep(RunFile file, IndexJob job) {
    Dump dump = file.dump();
    return dump == null
        ? GraphSample.of(List.of(file.input()), job.reading(), fault -> failEarly(fault, job))
        : graphs -> dump.forEach(line -> graphs.accept(() -> line.item().get().graph()));
  }

  /** Indexing itself reports each fault; a strict run need not train before it fails. */
  private static void failEarly(InputException fault, IndexJob job) {
    if (job.strict()) {
      throw fault;
    }
  }

  /** The kind that the collection has or the request names; null if the files must tell. */
  private static @Nullable Kind statedKind(@Nullable Kind stored, IndexJob job) {
    Kind asked = job.graphs().isEmpty() ? job.kind() : Kind.GRAPHS;
    if (stored != null && asked != null) {
      requireKind(stored, asked);
    }
    if (stored == null && asked == null && !job.hasContent()) {
      throw new InvalidRequestException("a new collection needs files to index, or its kind");
    }
    return stored != null ? stored : asked;
  }

  static void requireKind(Kind stored, Kind asked) {
    if (stored != asked) {
      throw new InvalidRequestException("the collection holds " + stored + ", not " + asked);
    }
  }

  static Map<String, Metadata> readTable(IndexJob job, RunLog log) {
    Source file = job.metadata();
    if (file == null) {
      return Map.of();
    }
    Table table = Tables.read(file, job.reading().withFormat(null).withLabelColumn(null));
    table.notes().forEach(note -> log.note(file + ": " + note));
    return table.byId();
  }

  /** Whether any model has a graph of operations. */
  boolean hasOperations() {
    return kind == Kind.MODELS
        && (dumps().anyMatch(Dump::hasOperations)
            || OperationGraphs.anyIn(
                files.stream().filter(file -> file.dump() == null).map(RunFile::input).toList()));
  }

  Stream<Dump> dumps() {
    return files.stream().flatMap(file -> Stream.ofNullable(file.dump()));
  }

  /** Whether it can join a group commit, which neither deletes nor changes the settings. */
  boolean isFew() {
    return sync == null && dumps().findAny().isEmpty() && isFew(kind, count) && !isLarge();
  }

  /** Whether its graphs are too large to wait on the heap, however few they are. */
  boolean isLarge() {
    return characters > 4 * Limits.WAITING_CHARACTERS;
  }

  static boolean isFew(Kind kind, long count) {
    return count <= (kind == Kind.GRAPHS ? FEW_GRAPHS : FEW_MODELS);
  }
}
