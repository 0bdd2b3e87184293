package io.kindred.embedders.mixer;

import io.kindred.embedders.baseline.Neighbourhoods;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.nn.BatchNorm;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;
import java.util.function.UnaryOperator;

/** One graph layer inside the patches (equation 2): {@code h += ReLU(BN(layer(h)))}. */
final class PatchLayer {
  private final PatchEncoder.Layer layer;
  private final UnaryOperator<Tensor> nodeNorm;
  private final UnaryOperator<Tensor> arcNorm;

  PatchLayer(Parameters parameters, Options options, GraphFeatures features) {
    PatchEncoder kind = options.get(GraphMlpMixer.PATCH_ENCODER);
    layer = kind.layer(parameters, options, features);
    nodeNorm = norm(parameters.scope("node-norm"), options);
    arcNorm =
        kind.updatesArcStates()
            ? norm(parameters.scope("arc-norm"), options)
            : UnaryOperator.identity();
  }

  private static UnaryOperator<Tensor> norm(Parameters parameters, Options options) {
    return options.get(GraphMlpMixer.BATCH_NORM)
        ? new BatchNorm(parameters, options.get(GraphMlpMixer.WIDTH))::apply
        : UnaryOperator.identity();
  }

  PatchEncoder.States apply(PatchEncoder.States states, Neighbourhoods arcs) {
    PatchEncoder.States change = layer.apply(states, arcs);
    return new PatchEncoder.States(
        states.nodes().add(nodeNorm.apply(change.nodes()).relu()),
        change.arcs() == null
            ? states.arcs()
            : states.requireArcs().add(arcNorm.apply(change.arcs()).relu()));
  }
}
