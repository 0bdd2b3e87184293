package io.kindred.embedders.train;

import io.kindred.embedders.Task;
import io.kindred.hashing.CoordinateCost;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import io.kindred.storage.graph.Graph;
import java.util.List;
import java.util.Optional;
import java.util.Random;

/** Exact labels for training a graph encoder to retrieve. Thread-safe and deterministic. */
@PublicApi(Tier.ADVANCED)
public interface Relevance {
  Task task();

  /** The cost per coordinate that suits the task. */
  CoordinateCost cost();

  /**
   * The exact distance from the query to each target: for containment 0 (contained) or 1, else the
   * edit distance. It is NaN where a bounded effort did not decide, and infinite above the limit.
   *
   * @param limit the largest distance worth knowing
   */
  double[] distances(Graph query, List<Graph> targets, double limit);

  /**
   * A given query to train on, if possible one to which the target is relevant; else one is made
   * up.
   */
  default Optional<Graph> queryFor(Graph target, Random random) {
    return Optional.empty();
  }

  /** Given queries that {@link #queryFor} never returns, to validate on; else some are made up. */
  default List<Graph> heldOutQueries() {
    return List.of();
  }
}
