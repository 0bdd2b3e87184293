package io.kindred.embedders.editing;

import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.List;

/** A model with a head for each parameter: it says how to change every weight and bias. */
@FunctionalInterface
@PublicApi(Tier.ADVANCED)
public interface WeightEditor {
  /**
   * The changes for networks of one architecture, before {@link InrEditor} scales them.
   *
   * @return a tensor for each array of {@link NeuralNetwork#weights}, of any shape that holds the
   *     first network's values in row-major order, then the second's, and so on
   */
  List<Tensor> changes(Tape tape, List<NeuralNetwork> networks);

  /** Declares an editor's parameters, and fits whatever it takes from the training networks. */
  @FunctionalInterface
  interface Factory {
    WeightEditor build(Parameters parameters, List<NeuralNetwork> training);
  }
}
