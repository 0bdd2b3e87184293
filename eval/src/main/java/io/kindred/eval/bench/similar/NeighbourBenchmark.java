package io.kindred.eval.bench.similar;

import static java.util.Objects.requireNonNull;

import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.metrics.JudgedRanking;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.Hit;
import io.kindred.index.KindredCollection;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.graph.read.GraphRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Whether the neighbours by {@code similar} share a graph's class, and are few edits away. */
public final class NeighbourBenchmark implements Experiment {
  private static final List<String> SETS = List.of("MUTAG", "ENZYMES", "PROTEINS", "IMDB-BINARY");
  private static final int DEPTH = 10;
  private static final int EDIT_LIMIT = 6;
  private static final double TIE = 1e-9;

  /** More than any graph of these sets has isomorphic copies. */
  private static final int MOST_TIES = 100;

  @Override
  public String name() {
    return "similar-graphs";
  }

  @Override
  public String description() {
    return "The class and the edit distance of neighbours, beside a Weisfeiler-Lehman kernel.";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    ResultTable table =
        new ResultTable("Neighbours of graphs", "data", "measure", "similar", "Weisfeiler-Lehman");
    for (String set : settings.quick() ? SETS.subList(0, 1) : SETS) {
      Path folder = settings.dataSet("graphs/tu/" + set);
      List<GraphRecord> records = GraphFiles.readAll(folder);
      WeisfeilerLehman kernel = kernelOf(records);
      Map<String, Metadata> classes = new HashMap<>();
      records.forEach(record -> classes.put(record.id(), record.metadata()));
      Measure accuracy =
          ranker ->
              IntStream.range(0, records.size())
                  .mapToDouble(i -> accuracy(records.get(i).metadata(), ranker.apply(i), classes))
                  .average()
                  .orElseThrow();
      table.add(
          set,
          "accuracy of the nearest",
          bySearch(folder, records, accuracy, settings),
          accuracy.of(i -> byKernel(kernel, records, i)));
    }
    if (!settings.quick()) {
      addEdits(table, settings);
    }
    return List.of(table);
  }

  /**
   * Judges a ranker, which gives each graph's nearest others with their similarities, best first.
   */
  private interface Measure {
    double of(IntFunction<Map<String, Double>> ranker);
  }

  private static WeisfeilerLehman kernelOf(List<GraphRecord> records) {
    return new WeisfeilerLehman(records.stream().map(GraphRecord::graph).toList());
  }

  /** Tied neighbours share the vote. */
  private static double accuracy(
      Metadata wanted, Map<String, Double> nearest, Map<String, Metadata> classes) {
    double best = nearest.values().iterator().next();
    return nearest.entrySet().stream()
        .filter(hit -> hit.getValue() >= best - TIE)
        .mapToDouble(hit -> wanted.equals(classes.get(hit.getKey())) ? 1 : 0)
        .average()
        .orElseThrow();
  }

  private static void addEdits(ResultTable table, Settings settings) throws IOException {
    Path file = settings.dataSet("oracles/hiv-graphs.txt.gz");
    List<GraphRecord> records = GraphFiles.readAll(file);
    Map<String, Map<String, Integer>> grades = new HashMap<>();
    for (String line : Corpora.lines("oracles/hiv-edit-hits.tsv", settings)) {
      String[] cells = line.split("\t", -1);
      if (!cells[0].equals("query") && !cells[0].equals(cells[1])) {
        grades
            .computeIfAbsent(cells[0], query -> new HashMap<>())
            .put(cells[1], EDIT_LIMIT + 1 - Integer.parseInt(cells[2]));
      }
    }
    Measure ndcg =
        ranker ->
            IntStream.range(0, records.size())
                .filter(i -> grades.containsKey(records.get(i).id()))
                .mapToDouble(
                    i ->
                        JudgedRanking.of(
                                List.copyOf(ranker.apply(i).keySet()),
                                requireNonNull(grades.get(records.get(i).id())))
                            .ndcg(DEPTH))
                .average()
                .orElseThrow();
    WeisfeilerLehman kernel = kernelOf(records);
    table.add(
        "HIV",
        "NDCG@10 by edit distance",
        bySearch(file, records, ndcg, settings),
        ndcg.of(i -> byKernel(kernel, records, i)));
  }

  private static double bySearch(
      Path graphs, List<GraphRecord> records, Measure measure, Settings settings)
      throws IOException {
    long[] seeds = Corpora.seeds(settings);
    double sum = 0;
    for (long seed : seeds) {
      try (KindredCollection collection = Corpora.trained(graphs, seed, settings)) {
        sum += measure.of(i -> nearest(collection, records.get(i).id()));
      }
    }
    return sum / seeds.length;
  }

  private static Map<String, Double> nearest(KindredCollection collection, String id) {
    SearchRequest.Builder request = SearchRequest.of(Query.id(id));
    List<Hit> hits = collection.search(request.k(DEPTH + 1).build()).hits();
    if (hits.get(1).distance() == hits.get(DEPTH).distance()) {
      hits = collection.search(request.k(MOST_TIES).build()).hits();
    }
    Map<String, Double> nearest = new LinkedHashMap<>();
    hits.forEach(hit -> nearest.put(hit.id(), hit.score().orElseThrow()));
    nearest.remove(id);
    return nearest;
  }

  private static Map<String, Double> byKernel(
      WeisfeilerLehman kernel, List<GraphRecord> records, int query) {
    double[] values = kernel.with(query);
    Map<String, Double> nearest = new LinkedHashMap<>();
    IntStream.range(0, values.length)
        .filter(other -> other != query)
        .boxed()
        .sorted(Comparator.comparingDouble(other -> -values[other]))
        .limit(MOST_TIES)
        .forEach(other -> nearest.put(records.get(other).id(), values[other]));
    return nearest;
  }
}
