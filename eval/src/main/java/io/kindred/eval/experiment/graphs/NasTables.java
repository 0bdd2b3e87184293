package io.kindred.eval.experiment.graphs;

import io.kindred.embedders.property.Example;
import io.kindred.eval.experiment.Experiment;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.graph.read.network.NasBench201;
import io.kindred.storage.table.Tables;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The cells of the two benchmarks as examples, in a seeded order. */
final class NasTables {
  private static final String FOLDER = "graphs/nas/";

  /** NAS-Bench-201's first stage has 16 channels of 32 x 32, and the latencies' batch is 256. */
  private static final long CHANNELS = 16;

  private static final long PIXELS = 32 * 32;
  private static final long BATCH = 256;

  private NasTables() {}

  /** NAS-Bench-201 with the test accuracy on CIFAR-10. */
  static List<Example> accuracies(Experiment.Settings settings, int count, long seed) {
    return rows(
            settings,
            "nasbench201-accuracy.csv.gz",
            "ArchitectureString",
            "CIFAR10TestAccuracy200Epochs",
            seed)
        .limit(count)
        .map(row -> RegressionData.example(cell(row.getKey()), row.getValue()))
        .toList();
  }

  /**
   * NAS-Bench-201 with the milliseconds on a GTX 1080 Ti. A cell with an operation that cannot
   * affect its output is left out: that operation takes time, but is not in the graph.
   */
  static List<Example> latencies(Experiment.Settings settings, int count, long seed) {
    return rows(settings, "nasbench201-latency.csv.gz", "arch", "1080ti_" + BATCH, seed)
        .filter(row -> cell(row.getKey()).nodeCount() == 2 + operations(row.getKey()))
        .limit(count)
        .map(row -> RegressionData.example(annotated(cell(row.getKey())), row.getValue()))
        .toList();
  }

  /** The sample of NAS-Bench-101 with its validation accuracy. */
  static List<Example> smallBenchmark(Experiment.Settings settings, long seed) {
    List<GraphRecord> cells =
        GraphFiles.readAll(settings.dataSet(FOLDER + "nasbench101-sample.json"));
    Collections.shuffle(cells, new Random(seed));
    return cells.stream()
        .map(
            cell ->
                RegressionData.example(
                    cell.graph(), number(cell.metadata(), "val_accuracy", cell.place())))
        .toList();
  }

  private static Stream<Map.Entry<String, Double>> rows(
      Experiment.Settings settings, String name, String idColumn, String column, long seed) {
    Source file = Source.of(settings.dataSet(FOLDER + name));
    Map<String, Metadata> table =
        Tables.read(file, ReadOptions.DEFAULT.withIdColumn(idColumn).withLabelColumn(column))
            .byId();
    List<Map.Entry<String, Metadata>> rows = new ArrayList<>(table.entrySet());
    Collections.shuffle(rows, new Random(seed));
    return rows.stream()
        .map(row -> Map.entry(row.getKey(), number(row.getValue(), column, file.name())));
  }

  private static double number(Metadata row, String column, String place) {
    if (!(row.asMap().get(column) instanceof Number value)) {
      throw new InputException(place, "a cell has no number in '" + column + "'");
    }
    return value.doubleValue();
  }

  private static Graph cell(String text) {
    return NasBench201.parse(text, "NAS-Bench-201")
        .toRecord(text, Metadata.EMPTY, new Notes())
        .graph();
  }

  private static long operations(String text) {
    return Pattern.compile("(?<!none)~").matcher(text).results().count();
  }

  /** The cell with each operation's kernel, shape and costs in its label. */
  private static Graph annotated(Graph cell) {
    Graph.Builder graph = Graph.directed();
    for (int node = 0; node < cell.nodeCount(); node++) {
      String name = cell.nodeLabel(node);
      long kernel = name.endsWith("3x3") ? 3 : name.endsWith("1x1") ? 1 : 0;
      long weights = name.contains("conv") ? kernel * kernel * CHANNELS * CHANNELS : 0;
      long values = BATCH * CHANNELS * PIXELS;
      graph.addNode(
          String.format(
              Locale.ROOT,
              "%s kernel=%d shape=%dx%dx32x32 flops=%d parameters=%d traffic=%d",
              name.replaceFirst("_\\dx\\d$", ""),
              kernel,
              BATCH,
              CHANNELS,
              weights > 0 ? weights * PIXELS * BATCH : kernel * kernel * values,
              weights,
              kernel == 0 ? 0 : 2 * values + weights));
    }
    IntStream.range(0, cell.edgeCount())
        .forEach(edge -> graph.addEdge(cell.source(edge), cell.target(edge), ""));
    return graph.build();
  }
}
