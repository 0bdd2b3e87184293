package io.kindred.embedders.neuralgraph;

import io.kindred.embedders.tensor.Tensor;

/**
 * What the layers carry for a batch of graphs.
 *
 * @param nodes {@code [nodes, width]}
 * @param edges {@code [links, edge width]}
 */
record GraphState(Tensor nodes, Tensor edges, MessagePairs links) {
  /** Half of a layer: the next nodes, or the next edges. */
  interface Update {
    Tensor apply(GraphState state);
  }

  GraphState withNodes(Tensor next) {
    return new GraphState(next, edges, links);
  }

  GraphState withEdges(Tensor next) {
    return new GraphState(nodes, next, links);
  }
}
