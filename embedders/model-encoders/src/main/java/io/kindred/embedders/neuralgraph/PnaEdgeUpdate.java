package io.kindred.embedders.neuralgraph;

import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;

/** The edge update of NG-GNN (equation 3): {@code e_ij' = MLP([v_i, e_ij, v_j])}. */
final class PnaEdgeUpdate implements GraphState.Update {
  private final EndpointMap fromNodes;
  private final Linear fromEdge;
  private final Linear output;

  PnaEdgeUpdate(Parameters parameters, GraphOptions options) {
    int width = options.edgeWidth();
    fromNodes = new EndpointMap(parameters.scope("nodes"), options.width(), width);
    fromEdge = new Linear(parameters.scope("edge"), width, width);
    output = new Linear(parameters.scope("output"), width, width);
  }

  @Override
  public Tensor apply(GraphState state) {
    Tensor ends = fromNodes.apply(state.nodes(), state.links());
    return output.apply(fromEdge.apply(state.edges()).add(ends).relu());
  }
}
