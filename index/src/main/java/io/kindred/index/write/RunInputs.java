package io.kindred.index.write;

import io.kindred.index.InvalidRequestException;
import io.kindred.index.Kind;
import io.kindred.index.input.Selection;
import io.kindred.index.train.GraphSample;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.read.Input;
import io.kindred.storage.table.Table;
import io.kindred.storage.table.Tables;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a run brings, once its files are sorted and counted.
 *
 * @param table metadata by id
 * @param graphs empty for models
 * @param count its records or model files, readable or not
 */
record RunInputs(
    Selection selection, Map<String, Metadata> table, GraphSample.Sweep graphs, long count) {
  private static final int RECORDS_PER_REPORT = 1024;

  /** Up to these, a run is drafted on the heap. A model's sketch is far larger than a graph. */
  private static final int FEW_GRAPHS = 1000;

  private static final int FEW_MODELS = 16;

  /**
   * Surveys the run's content.
   *
   * @param stored the collection's kind; null for a new one
   */
  static RunInputs of(List<Input> inputs, @Nullable Kind stored, IndexJob job, RunLog log)
      throws IOException {
    Selection selection = Selection.of(inputs, statedKind(stored, job), job.reading());
    Map<String, Metadata> table = readTable(job, log);
    if (selection.kind() == Kind.MODELS) {
      return new RunInputs(selection, table, graphs -> {}, selection.inputs().size());
    }
    GraphSample.Sweep sweep =
        graphs -> {
          GraphSample.of(selection.inputs(), job.reading(), fault -> failEarly(fault, job))
              .offer(graphs);
          job.graphs().forEach(record -> graphs.accept(record::graph));
        };
    long[] count = {0};
    job.progress().update("reading", 0, 0);
    sweep.offer(
        graph -> {
          if (++count[0] % RECORDS_PER_REPORT == 0) {
            job.progress().update("reading", count[0], 0);
          }
        });
    return new RunInputs(selection, table, sweep, count[0]);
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

  Kind kind() {
    return selection.kind();
  }

  boolean isFew() {
    return count <= (kind() == Kind.GRAPHS ? FEW_GRAPHS : FEW_MODELS);
  }
}
