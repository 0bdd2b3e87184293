package io.kindred.eval.bench;

import io.kindred.index.Hit;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.index.SearchResult;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.read.GraphFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;

/** Times each mode on one collection of {@link ScaleBenchmark}. */
final class ScaleSearches {
  private static final double WANTED_RECALL = 0.95;
  private static final int SLOW_QUERIES = 100;
  private static final int FEWEST_CANDIDATES = 12;

  private final KindredCollection collection;
  private final boolean quick;

  private ScaleSearches(KindredCollection collection, boolean quick) {
    this.collection = collection;
    this.quick = quick;
  }

  /** Takes the collection's folder, SMILES fragments, held-out graphs, and whether to be quick. */
  public static void main(String[] args) throws IOException {
    List<Query> fragments =
        Files.readAllLines(Path.of(args[1])).stream().map(Query::smiles).toList();
    List<Query> graphs = new ArrayList<>();
    GraphFiles.readAll(Path.of(args[2])).forEach(record -> graphs.add(Query.graph(record.graph())));
    Collections.shuffle(graphs, new Random(1));
    List<Query> few = graphs.subList(0, Math.min(SLOW_QUERIES, graphs.size()));
    try (KindredCollection collection = KindredCollection.open(Path.of(args[0]))) {
      ScaleSearches searches = new ScaleSearches(collection, Boolean.parseBoolean(args[3]));
      boolean hnsw = collection.info().hnsw();
      if (!hnsw) {
        searches.time("contains, top 10", fragments, request -> request.mode(Mode.CONTAINS));
        searches.time("inside, top 10", few, request -> request.mode(Mode.INSIDE));
        searches.time("edit, within 2", few, request -> request.mode(Mode.EDIT).maxDistance(2));
        searches.time(
            "edit, nearest within 6", few, request -> request.mode(Mode.EDIT).k(1).maxDistance(6));
      }
      searches.similar(
          hnsw ? "HNSW" : "buckets",
          graphs.subList(0, graphs.size() / 2),
          graphs.subList(graphs.size() / 2, graphs.size()));
    }
  }

  private Timings time(
      String name, List<Query> queries, UnaryOperator<SearchRequest.Builder> options)
      throws IOException {
    Timings timings = Timings.warm(queries.size(), 1, quick, i -> search(queries.get(i), options));
    Programs.report(name + ", median ms", timings.medianMillis());
    Programs.report(name + ", mean ms", timings.meanMillis());
    return timings;
  }

  private List<String> search(Query query, UnaryOperator<SearchRequest.Builder> options) {
    SearchResult result =
        collection.search(options.apply(SearchRequest.of(query).threads(1)).build());
    if (!result.complete()) {
      throw new KindredException("a search ran into its deadline, so its time means nothing");
    }
    return result.hits().stream().map(Hit::id).toList();
  }

  /** Finds the budget for the wanted recall on one half of the queries, and measures the other. */
  private void similar(String index, List<Query> tuning, List<Query> test) throws IOException {
    List<List<String>> tuningTruth =
        tuning.stream().map(q -> search(q, r -> r.exhaustive(true))).toList();
    List<List<String>> truth = new ArrayList<>();
    Timings scan =
        Timings.once(test.size(), 1, i -> truth.add(search(test.get(i), r -> r.exhaustive(true))));
    int budget = FEWEST_CANDIDATES;
    while (recall(tuning, tuningTruth, withBudget(budget)) < WANTED_RECALL + 0.005
        && budget < collection.info().items()) {
      budget += budget / 4;
    }
    Programs.report("scan beside " + index + ", mean ms", scan.meanMillis());
    Timings usual = time(index + " by default", test, request -> request);
    Programs.report(index + " by default, recall@10", recall(test, truth, request -> request));
    Programs.report(
        index + " by default, times the scan's speed", scan.meanMillis() / usual.meanMillis());
    Timings tuned = time(index + " tuned", test, withBudget(budget));
    Programs.report(index + " tuned, candidates", budget);
    Programs.report(index + " tuned, recall@10", recall(test, truth, withBudget(budget)));
    Programs.report(
        index + " tuned, times the scan's speed", scan.meanMillis() / tuned.meanMillis());
  }

  private static UnaryOperator<SearchRequest.Builder> withBudget(int candidates) {
    return request -> request.candidates(candidates);
  }

  private double recall(
      List<Query> queries, List<List<String>> truth, UnaryOperator<SearchRequest.Builder> options) {
    double sum = 0;
    for (int i = 0; i < queries.size(); i++) {
      sum +=
          (double) search(queries.get(i), options).stream().filter(truth.get(i)::contains).count()
              / truth.get(i).size();
    }
    return sum / queries.size();
  }
}
