package io.kindred.embedders.optimizer;

import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.List;

/** A learned map between features of networks' parameters. */
@FunctionalInterface
@PublicApi(Tier.ADVANCED)
public interface ParameterMap {
  /**
   * Maps {@code [parameters, inputs]} to {@code [parameters, outputs]}. The rows are each network's
   * {@link NeuralNetwork#flattened} in turn.
   */
  Tensor apply(List<NeuralNetwork> networks, Tensor features);

  /** Declares such a map. */
  @FunctionalInterface
  interface Factory {
    ParameterMap build(Parameters parameters, int inputs, int outputs);
  }
}
