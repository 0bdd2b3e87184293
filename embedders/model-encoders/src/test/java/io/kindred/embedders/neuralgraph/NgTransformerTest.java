package io.kindred.embedders.neuralgraph;

import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import java.util.Random;

class NgTransformerTest extends NeuralGraphContractTest {
  @Override
  GraphKind kind() {
    return GraphKind.TRANSFORMER;
  }

  @Override
  float[] pinned() {
    return new float[] {-0.103764996f, 0.37481216f, -0.75839883f};
  }

  @Override
  protected NeuralNetwork tooLarge() {
    return NetworkBuilder.mlp(new Random(1), Activation.RELU, 2, 500, 2, 1);
  }
}
