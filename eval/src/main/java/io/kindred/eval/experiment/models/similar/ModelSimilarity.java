package io.kindred.eval.experiment.models.similar;

import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.models.ExperimentImages;
import io.kindred.eval.metrics.JudgedRanking;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.IndexRequest;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.index.SearchResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Does {@code similar} find models of the query's task straight after {@code index}? */
public final class ModelSimilarity implements Experiment {
  private static final String INDEX = "similar, no labels";
  private static final String PRODUCTS = "exact cosine of B·A";
  private static final String DIFFERENCES = "exact cosine of differences from the mean";
  private static final String RAW = "cosine of raw weights";
  private static final String OUTPUTS = "correlation of outputs";
  private static final String MVPROBE = "MVProbe, trained on labels";
  private static final String RECALL = "similar, twice the models: bucket recall@10";
  private static final String RANKED = "similar, twice the models: share re-ranked";
  private static final List<String> ROWS =
      List.of(INDEX, PRODUCTS, DIFFERENCES, RAW, OUTPUTS, MVPROBE, RECALL, RANKED);

  private static final int K = 10;

  /** One zoo's figures for one seed, by row. */
  record Figures(Map<String, Double> byRow) {}

  private interface Trial {
    Figures run(Settings settings) throws IOException;
  }

  @Override
  public String name() {
    return "model-similarity";
  }

  @Override
  public String description() {
    return "similar among adapters, fine-tunes and networks without labels, beside its rivals";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    List<List<Figures>> columns =
        List.of(
            seeds(settings, "adapters", ModelSimilarity::adapters),
            seeds(settings, "fine-tunes", ModelSimilarity::fineTunes),
            seeds(settings, "detectors", ModelSimilarity::detectors));
    ResultTable table =
        new ResultTable(
            "%,d adapters, %1$,d fine-tunes and %d mixed detectors on %s; means of %d seeds, and half their range"
                .formatted(
                    size(settings),
                    detectorCount(settings),
                    ExperimentImages.source(settings),
                    columns.get(0).size()),
            "Method",
            "Adapters: first hit",
            "+/- adapters",
            "Fine-tunes: first hit",
            "+/- fine-tunes",
            "Detectors: MAP",
            "+/- detectors");
    for (String row : ROWS) {
      List<Object> cells = new ArrayList<>(List.of(row));
      for (List<Figures> column : columns) {
        DoubleSummaryStatistics seeds =
            column.stream()
                .flatMap(figures -> Stream.ofNullable(figures.byRow.get(row)))
                .mapToDouble(figure -> figure)
                .summaryStatistics();
        cells.addAll(
            seeds.getCount() == 0
                ? List.of("-", "-")
                : List.of(seeds.getAverage(), (seeds.getMax() - seeds.getMin()) / 2));
      }
      table.add(cells.toArray());
    }
    return List.of(table);
  }

  private static List<Figures> seeds(Settings settings, String zoo, Trial trial)
      throws IOException {
    List<Figures> figures = new ArrayList<>();
    for (int repeat = 0; repeat < (settings.quick() ? 1 : 3); repeat++) {
      String key = zoo + "-" + (settings.seed() + repeat);
      Settings seeded =
          new Settings(
              settings.data(),
              Files.createDirectories(settings.scratch().resolve(key)),
              settings.seed() + repeat,
              settings.quick(),
              settings.progress(),
              settings.journal());
      figures.add(settings.journal().resume(key, Figures.class, () -> trial.run(seeded)));
    }
    return figures;
  }

  private static int size(Settings settings) {
    return settings.quick() ? 48 : 1000;
  }

  private static int detectorCount(Settings settings) {
    return settings.quick() ? 12 : 300;
  }

  private static Figures adapters(Settings settings) throws IOException {
    TaskZoo all = TaskZoo.adapters(settings, size(settings) * (settings.quick() ? 1 : 2));
    return ofOneBase(settings, all, zoo -> Map.of(PRODUCTS, Rivals.products(zoo)));
  }

  private static Figures fineTunes(Settings settings) throws IOException {
    TaskZoo all = TaskZoo.fineTunes(settings, size(settings) * (settings.quick() ? 1 : 2));
    return ofOneBase(
        settings,
        all,
        zoo ->
            Map.of(
                DIFFERENCES,
                Rivals.differences(zoo),
                OUTPUTS,
                Rivals.outputs(zoo, settings.seed())));
  }

  /** Judges the first {@link #size} models, then adds the rest and measures the buckets. */
  private static Figures ofOneBase(
      Settings settings, TaskZoo all, Function<TaskZoo, Map<String, IntFunction<double[]>>> own) {
    TaskZoo zoo = all.slice(0, size(settings));
    Map<String, IntFunction<double[]>> rivals = new HashMap<>(own.apply(zoo));
    rivals.put(RAW, Rivals.rawWeights(zoo));
    if (!settings.quick()) {
      rivals.put(MVPROBE, Rivals.mvProbe(zoo, settings.seed()));
    }
    Map<String, Double> figures = judge(zoo, rivals, ranking -> ranking.precision(1));
    try (KindredCollection collection = open(settings)) {
      index(collection, zoo, settings);
      figures.put(
          INDEX,
          mean(
              zoo,
              query -> numbers(search(collection, zoo, query, request -> request)),
              ranking -> ranking.precision(1)));
      index(collection, all.slice(zoo.size(), all.size()), settings);
      measureBuckets(collection, all, figures);
    }
    return new Figures(figures);
  }

  private static Figures detectors(Settings settings) throws IOException {
    TaskZoo zoo = TaskZoo.detectors(settings, detectorCount(settings));
    Map<String, Double> figures =
        judge(
            zoo,
            Map.of(RAW, Rivals.rawWeights(zoo), OUTPUTS, Rivals.outputs(zoo, settings.seed())),
            JudgedRanking::averagePrecision);
    try (KindredCollection collection = open(settings)) {
      index(collection, zoo, settings);
      figures.put(
          INDEX,
          mean(
              zoo,
              query -> numbers(search(collection, zoo, query, SearchRequest.Builder::all)),
              JudgedRanking::averagePrecision));
    }
    return new Figures(figures);
  }

  /** The query is in the collection, and does not count as a neighbour. */
  private static void measureBuckets(
      KindredCollection collection, TaskZoo zoo, Map<String, Double> figures) {
    double found = 0;
    double ranked = 0;
    int queries = zoo.size() / K;
    for (int query = zoo.size() - queries; query < zoo.size(); query++) {
      SearchResult usual = search(collection, zoo, query, request -> request.k(K + 1));
      Set<Integer> truth =
          new HashSet<>(
              numbers(
                  search(collection, zoo, query, request -> request.k(K + 1).exhaustive(true))));
      truth.remove(query);
      found += (double) numbers(usual).stream().filter(truth::contains).count() / truth.size();
      ranked += (double) usual.candidates() / zoo.size();
    }
    figures.put(RECALL, found / queries);
    figures.put(RANKED, ranked / queries);
  }

  private static KindredCollection open(Settings settings) {
    return KindredCollection.openOrCreate(settings.scratch().resolve("collection"));
  }

  private static void index(KindredCollection collection, TaskZoo zoo, Settings settings) {
    Path[] files = zoo.files().toArray(Path[]::new);
    collection.index(IndexRequest.of(files).strict(true).progress(settings.progress()).build());
  }

  private static SearchResult search(
      KindredCollection collection,
      TaskZoo zoo,
      int query,
      UnaryOperator<SearchRequest.Builder> options) {
    return collection.search(
        options.apply(SearchRequest.of(Query.id(zoo.id(query))).mode(Mode.SIMILAR)).build());
  }

  private static List<Integer> numbers(SearchResult result) {
    return result.hits().stream().map(hit -> TaskZoo.numberOf(hit.id())).toList();
  }

  private static Map<String, Double> judge(
      TaskZoo zoo,
      Map<String, IntFunction<double[]>> rivals,
      ToDoubleFunction<JudgedRanking> measure) {
    Map<String, Double> figures = new TreeMap<>();
    rivals.forEach(
        (row, distances) ->
            figures.put(row, mean(zoo, query -> nearestFirst(distances.apply(query)), measure)));
    return figures;
  }

  private static List<Integer> nearestFirst(double[] distances) {
    return IntStream.range(0, distances.length)
        .boxed()
        .sorted(Comparator.comparingDouble(model -> distances[model]))
        .toList();
  }

  /** Over the zoo's queries, each left out of its own ranking. */
  private static double mean(
      TaskZoo zoo, IntFunction<List<Integer>> ranker, ToDoubleFunction<JudgedRanking> measure) {
    double sum = 0;
    int[] queries = zoo.queries();
    for (int query : queries) {
      Map<String, Integer> relevant = new HashMap<>();
      for (int other = 0; other < zoo.size(); other++) {
        if (other != query && zoo.tasks().get(other).equals(zoo.tasks().get(query))) {
          relevant.put(zoo.id(other), 1);
        }
      }
      List<String> ids =
          ranker.apply(query).stream().filter(hit -> hit != query).map(zoo::id).toList();
      sum += measure.applyAsDouble(JudgedRanking.of(ids, relevant));
    }
    return sum / queries.length;
  }
}
