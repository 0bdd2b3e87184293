package io.kindred.embedders.gradmetanet;

import io.kindred.embedders.tensor.Tensor;
import java.util.Arrays;

/**
 * The paper's sum over the neurons of all layers, as a mean.
 *
 * @param shares what each neuron counts for
 */
record NeuronMean(float[] shares) {
  /** With {@code byLayer} each layer counts the same, so that a few outputs are not drowned. */
  static NeuronMean of(NeuronLayout layout, boolean byLayer) {
    float[] shares = new float[layout.neurons()];
    for (NeuronLayout.Space space : layout.spaces()) {
      float share = 1f / (byLayer ? layout.spaces().size() * space.size() : shares.length);
      Arrays.fill(shares, space.first(), space.first() + space.size(), share);
    }
    return new NeuronMean(shares);
  }

  /** From {@code [sets, neurons, rows, width]} to {@code [sets, 1, rows, width]}. */
  Tensor of(Tensor x) {
    return x.tape()
        .constant(shares, 1, shares.length)
        .matmul(x.reshape(x.size(0), shares.length, -1))
        .reshape(x.size(0), 1, x.size(2), x.size(3));
  }
}
