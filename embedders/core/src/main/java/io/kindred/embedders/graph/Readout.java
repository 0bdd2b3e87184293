package io.kindred.embedders.graph;

import io.kindred.embedders.tensor.Tensor;

/** Makes one state of a graph's node states. */
public enum Readout {
  SUM,
  MEAN,
  MAX;

  /** From {@code [nodes, width]} to {@code [graphs, width]}. */
  public Tensor apply(Tensor nodeStates, GraphBatch graphs) {
    int[] owners = graphs.graphOfNode();
    int count = graphs.sizes().length;
    return switch (this) {
      case SUM -> nodeStates.segmentSum(owners, count);
      case MEAN -> nodeStates.segmentMean(owners, count);
      case MAX -> nodeStates.segmentMax(owners, count);
    };
  }
}
