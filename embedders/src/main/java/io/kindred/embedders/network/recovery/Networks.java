package io.kindred.embedders.network.recovery;

import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Weights;
import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.StoredTensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Recovers a runnable network from a checkpoint. */
public final class Networks {
  private Networks() {}

  /**
   * The network that a checkpoint holds.
   *
   * @throws InputException naming the layer or tensor, if it cannot be run
   */
  public static NeuralNetwork recover(Checkpoint checkpoint) {
    List<Weights> weights = new ArrayList<>();
    for (StoredTensor tensor : checkpoint.tensors()) {
      weights.add(
          Weights.of(
              tensor.toFloats(),
              Arrays.stream(tensor.shape()).mapToInt(Math::toIntExact).toArray()));
    }
    if (weights.size() % 2 != 0) {
      throw new InputException(
          checkpoint.source(), "its tensors are not pairs of a weight and a bias");
    }
    try {
      NeuralNetwork chain = NeuralNetwork.mlp(Activation.RELU, weights);
      return new NeuralNetwork(
          checkpoint.source(), chain.input(), chain.layers(), List.of("ReLU between layers"));
    } catch (IllegalArgumentException e) {
      throw new InputException(checkpoint.source(), "it is no plain chain: " + e.getMessage(), e);
    }
  }
}
