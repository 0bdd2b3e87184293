package io.kindred.eval.metrics;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The usual measures of a ranking, or their means over queries.
 *
 * @param byName {@code map}, {@code mrr}, {@code ndcg}, then {@code ndcg@10} and its like
 */
public record Scores(Map<String, Double> byName) {
  /** Measures a ranking, whole and at each cutoff. */
  public static Scores of(JudgedRanking ranking, Collection<Integer> cutoffs) {
    Map<String, Double> scores = new LinkedHashMap<>();
    scores.put("map", ranking.averagePrecision());
    scores.put("mrr", ranking.reciprocalRank());
    scores.put("ndcg", ranking.ndcg(Integer.MAX_VALUE));
    cutoffs.forEach(k -> scores.put("ndcg@" + k, ranking.ndcg(k)));
    cutoffs.forEach(k -> scores.put("precision@" + k, ranking.precision(k)));
    cutoffs.forEach(k -> scores.put("recall@" + k, ranking.recall(k)));
    return new Scores(Collections.unmodifiableMap(scores));
  }

  /** The mean of each measure. */
  public static Scores mean(Collection<Scores> queries) {
    Map<String, Double> means = new LinkedHashMap<>();
    queries.forEach(query -> query.byName.forEach((name, x) -> means.merge(name, x, Double::sum)));
    means.replaceAll((name, sum) -> sum / queries.size());
    return new Scores(Collections.unmodifiableMap(means));
  }

  public double get(String name) {
    return requireNonNull(byName.get(name), name);
  }
}
