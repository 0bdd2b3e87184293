package io.kindred.embedders.gradmetanet;

import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;

/**
 * A DeepSets layer on {@code [sets, neurons, 1, width]} (equation 33): {@code M1 x + M2 (mean over
 * all neurons)}, and then a ReLU. On the mean over the rows it is the pooling layer (equation 32).
 */
final class NeuronLayer {
  private final Linear own;
  private final Linear ofNeurons;

  NeuronLayer(Parameters parameters, int width) {
    own = new Linear(parameters.scope("own"), width, width, GradMetaNet.start(width));
    ofNeurons =
        new Linear(parameters.scope("neurons"), width, width, GradMetaNet.startOfMeans(width));
  }

  Tensor apply(Tensor x, NeuronMean mean) {
    return own.apply(x).add(ofNeurons.apply(mean.of(x))).relu();
  }
}
