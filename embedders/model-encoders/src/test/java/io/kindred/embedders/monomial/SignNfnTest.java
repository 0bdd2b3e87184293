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

/** The contract, for SIRENs, which get the coupled layers and the tail. */
class SignNfnTest extends WeightSpaceContractTest {
  @Override
  protected WeightSpaceEncoderType type() {
    return new MonomialNfnType();
  }

  @Override
  protected TrainingSettings tiny(TrainingSettings settings) {
    return settings
        .withOption("layers", 2)
        .withOption("channels", 4)
        .withOption("last-channels", 2)
        .withOption("tail.layers", 1)
        .withOption("tail.channels", 4)
        .withOption("tail.frequencies", 2)
        .withOption("head.hidden", 16)
        .withOption("embedding", 8);
  }

  @Override
  protected NeuralNetwork tooLarge() {
    return NetworkBuilder.mlp(new Random(1), Activation.sine(3), 2, 500, 500, 1);
  }

  @Override
  protected Map<String, BiFunction<NeuralNetwork, Random, NeuralNetwork>> symmetries() {
    return Map.of("permutation", Symmetries::permute, "sign flips", Symmetries::flipSigns);
  }

  @Test
  void theStoredEncoderStillGivesItsPinnedValues() throws IOException {
    Functionals.assertPinned(
        Functionals.fixture(SignNfnTest.class, "monomial-sine-1.encoder"),
        network(new Random(5)),
        new float[] {-0.180163f, -0.675247f, -0.530953f},
        0.04436);
  }
}
