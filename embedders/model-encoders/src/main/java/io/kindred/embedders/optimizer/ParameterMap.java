package io.kindred.embedders.optimizer;

import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;
import java.util.List;

/** A learned map between features of networks' parameters. */
@FunctionalInterface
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
