package io.kindred.eval.bench;

import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.IndexRequest;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.index.SearchResult;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.graph.read.GraphRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Times {@code contains} on the published queries of networks, and holds it to their answers. */
final class NetworkBenchmark implements Experiment {
  private static final String FOLDER = "graphs/networks/";
  private static final List<String> SETS = List.of("yeast", "human", "hprd", "pcms", "ppigo");

  /** The one whose numbers of matches are published, and the only one of a quick run. */
  private static final String COUNTED_SET = "hprd";

  /** What the peers were given when the expected answers were made. */
  private static final Duration TIMEOUT = Duration.ofSeconds(2);

  /** A warm time is each query's best of so many. */
  private static final int PASSES = 5;

  private static final String NO_ANSWER = "timeout";

  @Override
  public String name() {
    return "networks";
  }

  @Override
  public String description() {
    return "decide 474 queries in protein networks and contact maps, and check the answers";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    ResultTable table =
        new ResultTable(
            "Which graphs contain the query, on one thread",
            "data",
            "queries",
            "undecided",
            "checked",
            "first pass, ms",
            "warm, ms",
            "slowest, ms");
    ResultTable counts = new ResultTable("All matches, counted once", "data", "matches", "ms");
    for (String set : settings.quick() ? List.of(COUNTED_SET) : SETS) {
      Path folder = settings.scratch().resolve(set);
      Path graphs = settings.dataSet(FOLDER + set + ".txt.gz");
      BenchData.build(folder, IndexRequest.of(graphs).train(false).progress(settings.progress()));
      List<GraphRecord> queries =
          GraphFiles.readAll(settings.dataSet(FOLDER + set + "-queries.txt.gz"));
      settings.progress().update("searching " + set, 0, 0);
      try (KindredCollection collection = KindredCollection.open(folder)) {
        decide(set, collection, queries, settings, table);
        if (set.equals(COUNTED_SET)) {
          count(set, collection, queries, counts);
        }
      }
    }
    return List.of(table, counts);
  }

  private static SearchRequest.Builder request(GraphRecord query) {
    return SearchRequest.of(Query.graph(query.graph())).mode(Mode.CONTAINS).threads(1);
  }

  /** The warm passes leave out the queries that the first left undecided. */
  private static void decide(
      String set,
      KindredCollection collection,
      List<GraphRecord> queries,
      Settings settings,
      ResultTable table)
      throws IOException {
    SearchResult[] results = new SearchResult[queries.size()];
    IntConsumer search =
        i ->
            results[i] =
                collection.search(request(queries.get(i)).count().timeout(TIMEOUT).build());
    Timings first = Timings.once(queries.size(), 1, search);
    int[] decided = IntStream.range(0, results.length).filter(i -> results[i].complete()).toArray();
    int checked = check(settings.dataSet(FOLDER + set + "-expected.tsv"), queries, results);
    double[] best = Arrays.stream(decided).mapToDouble(i -> first.seconds()[i]).toArray();
    double firstPass = Arrays.stream(best).sum();
    for (int pass = 1; pass < (settings.quick() ? 1 : PASSES); pass++) {
      Timings again = Timings.once(decided.length, 1, i -> search.accept(decided[i]));
      Arrays.setAll(best, i -> Math.min(best[i], again.seconds()[i]));
    }
    table.add(
        set,
        queries.size(),
        queries.size() - decided.length,
        checked,
        1000 * firstPass,
        1000 * Arrays.stream(best).sum(),
        1000 * Arrays.stream(best).max().orElse(0));
  }

  /** Returns how many answers are both known and decided, and fails if one of those differs. */
  private static int check(Path answers, List<GraphRecord> queries, SearchResult[] results)
      throws IOException {
    Map<String, String> expected = new HashMap<>();
    Files.readAllLines(answers).stream()
        .map(row -> row.split("\t", -1))
        .forEach(row -> expected.put(row[0], row[1]));
    int checked = 0;
    for (int i = 0; i < results.length; i++) {
      String hits = expected.getOrDefault(queries.get(i).id(), NO_ANSWER);
      if (hits.equals(NO_ANSWER) || !results[i].complete()) {
        continue;
      }
      if (Long.parseLong(hits) != results[i].total()) {
        throw new KindredException(
            "%s has %d hits, and %s expects %s"
                .formatted(queries.get(i).id(), results[i].total(), answers, hits));
      }
      checked++;
    }
    return checked;
  }

  private static void count(
      String set, KindredCollection collection, List<GraphRecord> queries, ResultTable table) {
    long start = System.nanoTime();
    long matches =
        queries.stream()
            .flatMap(query -> collection.search(request(query).matches(0).build()).hits().stream())
            .mapToLong(hit -> hit.matchCount().orElseThrow())
            .sum();
    table.add(set, matches, 1000 * Timings.since(start));
  }
}
