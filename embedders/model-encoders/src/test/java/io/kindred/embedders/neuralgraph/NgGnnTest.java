package io.kindred.embedders.neuralgraph;

import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import java.util.Random;

class NgGnnTest extends NeuralGraphContractTest {
  @Override
  GraphKind kind() {
    return GraphKind.GNN;
  }

  @Override
  float[] pinned() {
    return new float[] {-0.2915421f, -0.7810708f, -1.2299168f};
  }

  @Override
  protected NeuralNetwork tooLarge() {
    return NetworkBuilder.mlp(new Random(1), Activation.RELU, 2, 320, 320, 1);
  }
}
