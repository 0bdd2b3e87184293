package io.kindred.embedders.weightspace;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import java.util.Random;

class ProbingContractTest extends WeightSpaceContractTest {
  @Override
  protected WeightSpaceEncoderType type() {
    return new ProbingType();
  }

  @Override
  protected TrainingSettings tiny(TrainingSettings settings) {
    return settings.withOption("probes", 4);
  }

  @Override
  protected NeuralNetwork tooLarge() {
    return NetworkBuilder.mlp(new Random(1), Activation.RELU, 2, ProbingType.MAX_PARAMETERS, 1);
  }
}
