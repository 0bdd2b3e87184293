package io.kindred.embedders.neuralgraph;

import io.kindred.embedders.nn.LayerNorm;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;

/**
 * The edge update of NG-T: an MLP of {@code (e_ij, e_ji, v_i, v_j)}, and then one of the edge
 * alone. Each of the two is added and then normalised.
 */
final class RelationalEdgeUpdate implements GraphState.Update {
  private final Linear fromEdge;
  private final Linear fromOpposite;
  private final EndpointMap fromNodes;
  private final Linear output;
  private final LayerNorm pairNorm;
  private final Mlp mlp;
  private final LayerNorm mlpNorm;

  RelationalEdgeUpdate(Parameters parameters, GraphOptions options) {
    int width = options.edgeWidth();
    fromEdge = new Linear(parameters.scope("edge"), width, width);
    fromOpposite = new Linear(parameters.scope("opposite"), width, width);
    fromNodes = new EndpointMap(parameters.scope("nodes"), options.width(), width);
    output = new Linear(parameters.scope("output"), width, width);
    pairNorm = new LayerNorm(parameters.scope("pairNorm"), width);
    mlp = new Mlp(parameters.scope("mlp"), Tensor::gelu, width, width, width);
    mlpNorm = new LayerNorm(parameters.scope("mlpNorm"), width);
  }

  @Override
  public Tensor apply(GraphState state) {
    Tensor hidden =
        fromEdge
            .apply(state.edges())
            .add(fromOpposite.apply(state.edges().gather(state.links().opposites())))
            .add(fromNodes.apply(state.nodes(), state.links()));
    Tensor edges = pairNorm.apply(state.edges().add(output.apply(hidden.gelu())));
    return mlpNorm.apply(edges.add(mlp.apply(edges)));
  }
}
