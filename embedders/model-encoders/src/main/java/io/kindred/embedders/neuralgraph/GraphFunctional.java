package io.kindred.embedders.neuralgraph;

import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.optimizer.ParameterMap;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.InputException;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.List;

/**
 * NG-GNN or NG-T with the per-parameter head: edges speak for weights, and nodes for biases. Its
 * results follow any reordering of hidden neurons.
 */
@PublicApi(Tier.ADVANCED)
public final class GraphFunctional implements ParameterMap {
  private final GraphSpace space;
  private final GraphBackbone backbone;
  private final Mlp ofNodes;
  private final Mlp ofEdges;

  /**
   * Declares the model.
   *
   * @param inputs the features that it reads for each parameter
   * @param outputs those that it gives
   */
  public GraphFunctional(Parameters parameters, GraphSpace space, int inputs, int outputs) {
    this.space = space;
    int width = space.options().width();
    backbone = new GraphBackbone(parameters, space, inputs, /* lastEdges= */ true);
    ofNodes =
        new Mlp(parameters.scope("ofNodes"), width, width, space.format().nodeSlots() * outputs);
    ofEdges =
        new Mlp(
            parameters.scope("ofEdges"),
            space.options().edgeWidth(),
            width,
            space.format().edgeSlots() * outputs);
  }

  public static Factory factory(GraphSpace space) {
    return (parameters, inputs, outputs) -> new GraphFunctional(parameters, space, inputs, outputs);
  }

  /** Throws an {@link InputException} if a network does not fit the space. */
  @Override
  public Tensor apply(List<NeuralNetwork> networks, Tensor features) {
    NeuralGraphBatch batch = new NeuralGraphBatch(networks.stream().map(space::graph).toList());
    GraphState state = backbone.apply(batch, features);
    return batch.toParameters(
        ofNodes.apply(state.nodes()), ofEdges.apply(backbone.forwardEdges(batch, state)));
  }
}
