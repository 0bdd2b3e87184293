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
    return new float[] {-1.4654385f, 0.45339158f, 1.2543719f};
  }

  @Override
  protected NeuralNetwork tooLarge() {
    return NetworkBuilder.mlp(new Random(1), Activation.RELU, 2, 500, 2, 1);
  }
}
