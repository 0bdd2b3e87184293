package io.kindred.embedders.monomial;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Symmetries;
import io.kindred.embedders.nfn.Functionals;
import io.kindred.embedders.weightspace.WeightSpaceContractTest;
import io.kindred.embedders.weightspace.WeightSpaceEncoderType;
import java.io.IOException;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;

/** The contract, for ReLU networks. */
class MonomialNfnTest extends WeightSpaceContractTest {
  @Override
  protected WeightSpaceEncoderType type() {
    return new MonomialNfnType();
  }

  @Override
  protected TrainingSettings tiny(TrainingSettings settings) {
    return settings
        .withOption("layers", 2)
        .withOption("channels", 6)
        .withOption("head.hidden", 16)
        .withOption("embedding", 8);
  }

  @Override
  protected NeuralNetwork network(Random random) {
    return Functionals.mlp(random, Activation.RELU);
  }

  @Override
  protected NeuralNetwork tooLarge() {
    return NetworkBuilder.mlp(new Random(1), Activation.RELU, 784, 4, 2);
  }

  @Override
  protected Map<String, BiFunction<NeuralNetwork, Random, NeuralNetwork>> symmetries() {
    return Map.of(
        "permutation",
        Symmetries::permute,
        "rescaling",
        (network, random) -> Symmetries.rescale(network, 10_000, random));
  }

  /** Without a tail it cannot see wiring. */
  @Override
  protected NeuralNetwork altered(NeuralNetwork network, Random random) {
    return Functionals.swapInputs(network);
  }

  @Test
  void theStoredEncoderStillGivesItsPinnedValues() throws IOException {
    Functionals.assertPinned(
        Functionals.fixture(MonomialNfnTest.class, "monomial-relu-1.encoder"),
        Functionals.cnn(new Random(5), Activation.RELU),
        new float[] {-0.155493f, -0.004776f, 0.193918f},
        0.35850);
  }
}
