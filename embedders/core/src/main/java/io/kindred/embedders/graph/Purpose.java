package io.kindred.embedders.graph;

import io.kindred.embedders.Task;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/** What a network is built for, which may change its defaults. */
@PublicApi(Tier.ADVANCED)
public enum Purpose {
  /**
   * Retrieving the graphs that contain a query: a node's state should depend on its surroundings.
   */
  CONTAINMENT,
  /** Retrieving whole graphs, by edit distance or by a user's judgements. */
  SIMILARITY,
  /** Predicting properties of graphs or nodes. */
  PREDICTION;

  public static Purpose of(Task task) {
    return switch (task.kind()) {
      case CONTAINS -> CONTAINMENT;
      case EDIT, RELEVANCE, SIMILAR -> SIMILARITY;
      case PREDICT -> PREDICTION;
    };
  }

  public boolean isRetrieval() {
    return this != PREDICTION;
  }
}
