package io.kindred.embedders.graph;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import io.kindred.storage.graph.Graph;

/**
 * One graph as a network gets it. The arrays are never changed.
 *
 * @param graph renumbered; every other part follows this numbering
 * @param origins each node's number in the graph as it was given
 * @param batch its label numbers, features and arcs, as a batch of one
 */
@PublicApi(Tier.ADVANCED)
public record GraphInput(Graph graph, int[] origins, GraphBatch batch) {
  public int nodeCount() {
    return graph.nodeCount();
  }

  public GraphBatch.Arcs arcs() {
    return batch.arcs();
  }

  /** For each node of the graph as it was given, its number here. */
  public int[] positions() {
    int[] positions = new int[origins.length];
    for (int node = 0; node < origins.length; node++) {
      positions[origins[node]] = node;
    }
    return positions;
  }
}
