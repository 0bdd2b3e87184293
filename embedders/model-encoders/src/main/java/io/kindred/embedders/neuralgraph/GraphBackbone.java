package io.kindred.embedders.neuralgraph;

import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;

/**
 * NG-GNN or NG-T without a head (section 3). A layer costs {@code links * width * edge width},
 * where the links are twice the edges for NG-GNN, and the nodes squared for NG-T.
 */
final class GraphBackbone {
  private final GraphOptions options;
  private final NeuralGraphFeatures features;
  private final List<GraphState.Update> nodeUpdates = new ArrayList<>();
  private final List<GraphState.Update> edgeUpdates = new ArrayList<>();

  /**
   * Declares the layers.
   *
   * @param channels the features of each parameter
   * @param lastEdges whether the head reads the edges, so that the last layer must update them
   */
  GraphBackbone(Parameters parameters, GraphSpace space, int channels, boolean lastEdges) {
    options = space.options();
    features = new NeuralGraphFeatures(parameters.scope("features"), space, channels);
    boolean gnn = options.kind() == GraphKind.GNN;
    for (int layer = 0; layer < options.layers(); layer++) {
      Parameters nodes = parameters.scope("nodes" + layer);
      nodeUpdates.add(
          gnn
              ? new PnaLayer(nodes, options, space.meanLogDegree())
              : new RelationalLayer(nodes, options));
      if (lastEdges || layer + 1 < options.layers()) {
        Parameters edges = parameters.scope("edges" + layer);
        edgeUpdates.add(
            gnn ? new PnaEdgeUpdate(edges, options) : new RelationalEdgeUpdate(edges, options));
      }
    }
  }

  /** The last state, from {@code [parameters, channels]}. */
  GraphState apply(NeuralGraphBatch batch, Tensor values) {
    MessagePairs links = batch.links(options.features().twoWay());
    Tensor edges = features.edges(batch, values);
    if (options.kind() == GraphKind.TRANSFORMER) {
      MessagePairs pairs = batch.allPairs();
      edges = edges.segmentSum(batch.pairsOf(links), pairs.count());
      links = pairs;
    }
    GraphState state = new GraphState(features.nodes(batch, values), edges, links);
    for (int layer = 0; layer < nodeUpdates.size(); layer++) {
      state = state.withNodes(nodeUpdates.get(layer).apply(state));
      if (layer < edgeUpdates.size()) {
        state = state.withEdges(edgeUpdates.get(layer).apply(state));
      }
    }
    return state;
  }

  /** The rows of a state's edges that are the graphs' own, in their order. */
  Tensor forwardEdges(NeuralGraphBatch batch, GraphState state) {
    return options.kind() == GraphKind.GNN
        ? state.edges().slice(0, 0, batch.edges())
        : state.edges().gather(batch.pairsOf(batch.links(/* twoWay= */ false)));
  }
}
