package io.kindred.embedders.train;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.Task;
import io.kindred.hashing.CoordinateCost;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Random;

/**
 * A user's own judgements of which graphs answer which queries. A graph without a grade is not
 * relevant. Graphs are known by identity.
 */
public final class JudgedRelevance implements Relevance {
  private static final double HELD_OUT_SHARE = 0.2;

  /**
   * A query and its relevant graphs.
   *
   * @param grades each at least 1, and higher for a better answer
   */
  public record Query(Graph graph, IdentityHashMap<Graph, Integer> grades) {}

  private final IdentityHashMap<Graph, Query> queries = new IdentityHashMap<>();
  private final IdentityHashMap<Graph, List<Graph>> answered = new IdentityHashMap<>();
  private final Split<Graph> split;
  private final double topGrade;

  /** Holds a seeded fifth of the queries out for validation. */
  public JudgedRelevance(List<Query> judged, long seed) {
    if (judged.size() < 2) {
      throw new KindredException(
          "training needs at least 2 queries with a relevant graph, not " + judged.size());
    }
    judged.forEach(query -> queries.put(query.graph, query));
    split = Split.of(judged.stream().map(Query::graph).toList(), HELD_OUT_SHARE, seed);
    for (Graph query : split.training()) {
      for (Graph target : requireNonNull(queries.get(query)).grades.keySet()) {
        answered.computeIfAbsent(target, unused -> new ArrayList<>()).add(query);
      }
    }
    topGrade =
        judged.stream().flatMap(query -> query.grades.values().stream()).reduce(1, Math::max);
  }

  @Override
  public Task task() {
    return Task.RELEVANCE;
  }

  /** The L1 distance, which the mode {@code similar} ranks by. */
  @Override
  public CoordinateCost cost() {
    return CoordinateCost.EQUAL;
  }

  /** From 0 for the highest grade to 1 for none; undecided for a query that was not judged. */
  @Override
  public double[] distances(Graph query, List<Graph> targets, double limit) {
    Query judged = queries.get(query);
    return targets.stream()
        .mapToDouble(
            target ->
                judged == null ? Double.NaN : 1 - judged.grades.getOrDefault(target, 0) / topGrade)
        .toArray();
  }

  @Override
  public Optional<Graph> queryFor(Graph target, Random random) {
    List<Graph> choices = answered.getOrDefault(target, split.training());
    return Optional.of(choices.get(random.nextInt(choices.size())));
  }

  @Override
  public List<Graph> heldOutQueries() {
    return split.validation();
  }
}
