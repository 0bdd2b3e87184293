package io.kindred.eval.bench.similar;

import static java.util.Objects.requireNonNull;

import io.kindred.eval.bench.BenchData;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.Comparisons;
import io.kindred.index.EditCosts;
import io.kindred.index.Hit;
import io.kindred.index.Item;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.index.SearchResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** Approximate {@code contains} and {@code edit}, beside the exact searches. */
public final class ApproximateBenchmark implements Experiment {
  private static final int DEPTH = 10;
  private static final int QUICK_MOLECULES = 500;
  private static final int EDIT_QUERIES = 50;
  private static final Duration EDIT_TIMEOUT = Duration.ofSeconds(3);
  private static final Duration PROOF_TIMEOUT = Duration.ofSeconds(10);

  private record Reply(Query query, SearchResult exact, SearchResult approximate) {}

  @Override
  public String name() {
    return "approximate";
  }

  @Override
  public String description() {
    return "The recall and the time of --approximate among 100,000 molecules, beside exact search.";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    Path file =
        Files.write(
            settings.scratch().resolve("molecules.smi"),
            BenchData.lines(settings, BenchData.PUBCHEM, QUICK_MOLECULES));
    List<String> fragments =
        Corpora.spaced(
            Corpora.lines(BenchData.CONTAINS_QUERIES, settings),
            settings.quick() ? 100 : Integer.MAX_VALUE);
    List<String> drugs =
        settings.quick()
            ? List.of("CC(=O)Oc1ccccc1C(=O)O", "CC(=O)Nc1ccc(O)cc1")
            : Corpora.spaced(Corpora.lines(TanimotoBenchmark.QUERIES, settings), EDIT_QUERIES);
    ResultTable table =
        new ResultTable(
            "Approximate beside exact",
            "search",
            "queries",
            "recall@10",
            "share verified",
            "median, ms",
            "exact, ms");
    try (KindredCollection collection = Corpora.trained(file, settings.seed(), settings)) {
      ask(collection, fragments, Mode.CONTAINS, settings); // Warms up, and fills the cache.
      Map<Boolean, List<Reply>> contains =
          ask(collection, fragments, Mode.CONTAINS, settings).stream()
              .collect(Collectors.partitioningBy(reply -> reply.exact.hits().size() == DEPTH));
      add(
          table,
          "contains, ten hits or more",
          requireNonNull(contains.get(true)),
          ApproximateBenchmark::sharedHits);
      add(
          table,
          "contains, fewer",
          requireNonNull(contains.get(false)),
          ApproximateBenchmark::sharedHits);
      Map<Boolean, List<Reply>> edit =
          ask(collection, drugs, Mode.EDIT, settings).stream()
              .collect(Collectors.partitioningBy(reply -> reply.exact.complete()));
      add(
          table,
          "edit, where exact search ends",
          requireNonNull(edit.get(true)),
          reply -> nearEnough(collection, reply));
      add(
          table,
          "edit, where it runs out of time",
          requireNonNull(edit.get(false)),
          reply -> Double.NaN);
    }
    return List.of(table);
  }

  private static List<Reply> ask(
      KindredCollection collection, List<String> lines, Mode mode, Settings settings) {
    List<Reply> replies = new ArrayList<>();
    for (String line : lines) {
      settings.progress().update("searching", replies.size(), lines.size());
      Query query = Corpora.query(line);
      SearchRequest.Builder request = SearchRequest.of(query).mode(mode).k(DEPTH).threads(1);
      request.timeout(settings.quick() ? PROOF_TIMEOUT.multipliedBy(6) : EDIT_TIMEOUT);
      SearchResult exact = collection.search(request.build());
      replies.add(new Reply(query, exact, collection.search(request.approximate(true).build())));
    }
    return replies;
  }

  /** NaN for a query without hits. */
  private static double sharedHits(Reply reply) {
    List<String> wanted = Corpora.ids(reply.exact);
    return Corpora.ids(reply.approximate).stream().filter(wanted::contains).count()
        / (double) wanted.size();
  }

  /** The share of hits that are no farther than the true tenth, so that ties count alike. */
  private static double nearEnough(KindredCollection collection, Reply reply) {
    double tenth = reply.exact.hits().get(DEPTH - 1).distance();
    List<String> wanted = Corpora.ids(reply.exact);
    Predicate<Hit> provesNear =
        hit -> {
          Query other = Query.graph(collection.get(hit.id()).flatMap(Item::graph).orElseThrow());
          return Comparisons.editDistance(reply.query, other, EditCosts.UNIT, PROOF_TIMEOUT)
                  .distance()
              <= tenth;
        };
    return reply.approximate.hits().stream()
            .filter(
                hit -> hit.distance() <= tenth || wanted.contains(hit.id()) || provesNear.test(hit))
            .count()
        / (double) DEPTH;
  }

  private static void add(
      ResultTable table, String name, List<Reply> replies, ToDoubleFunction<Reply> recall) {
    if (replies.isEmpty()) {
      return;
    }
    OptionalDouble mean = replies.stream().mapToDouble(recall).filter(Double::isFinite).average();
    table.add(
        name,
        replies.size(),
        mean.isPresent() ? mean.getAsDouble() : "unknown",
        replies.stream()
            .flatMap(reply -> reply.approximate.hits().stream())
            .mapToInt(hit -> hit.verified() ? 1 : 0)
            .average()
            .orElseThrow(),
        medianMillis(replies, Reply::approximate),
        medianMillis(replies, Reply::exact));
  }

  private static double medianMillis(List<Reply> replies, Function<Reply, SearchResult> side) {
    double[] millis =
        replies.stream().map(side).mapToDouble(result -> result.took().toNanos() / 1e6).toArray();
    return new DescriptiveStatistics(millis).getPercentile(50);
  }
}
