package io.kindred.embedders.monomial;

import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.Layer;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Pooling;
import io.kindred.embedders.nfn.ChainReader;
import io.kindred.storage.InputException;
import java.util.List;

/** What may be done to a hidden neuron, besides moving it, without changing the function. */
enum Group {
  /** ReLU: any positive factor. */
  SCALING,
  /** Tanh and sine: a factor of -1. */
  SIGNS;

  /**
   * The group of a plain chain.
   *
   * @throws InputException naming the first layer that does not allow it
   */
  static Group of(NeuralNetwork network) {
    List<Activation> activations = ChainReader.hiddenActivations(network);
    Group group = activations.isEmpty() || !activations.get(0).isOdd() ? SCALING : SIGNS;
    for (Layer layer : ChainReader.hiddenLayers(network)) {
      if (!group.commutesWith(layer)) {
        throw new InputException(
            network.source(),
            ("layer %d (%s, %s) is not supported: monomial-nfn takes hidden layers that all use ReLU,"
                    + " or that all use tanh or sine and no max pooling")
                .formatted(network.layers().indexOf(layer) + 1, layer.label(), layer.activation()));
      }
    }
    return group;
  }

  private boolean commutesWith(Layer layer) {
    if (this == SCALING) {
      return layer.activation().commutesWithScaling();
    }
    return layer.activation().isOdd()
        && !(layer instanceof Pooling pooling && pooling.kind() == Pooling.Kind.MAX);
  }
}
