package io.kindred.embedders.nft;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.LabelledNetwork;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.SampleNetworks;
import io.kindred.embedders.network.Symmetries;
import io.kindred.embedders.nfn.Functionals;
import io.kindred.embedders.nfn.WeightSpace;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.weightspace.WeightSpaceContractTest;
import io.kindred.embedders.weightspace.WeightSpaceEncoder;
import io.kindred.embedders.weightspace.WeightSpaceEncoderType;
import io.kindred.storage.TestSeed;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(TestSeed.class)
class NftTest extends WeightSpaceContractTest {
  private final TrainingSettings tiny = tiny(TrainingSettings.seeded(1));

  @Override
  protected WeightSpaceEncoderType type() {
    return new NftType();
  }

  @Override
  protected TrainingSettings tiny(TrainingSettings settings) {
    return settings
        .withOption("channels", 8)
        .withOption("blocks", 1)
        .withOption("head.hidden", 8)
        .withOption("embedding", 4);
  }

  @Override
  protected NeuralNetwork tooLarge() {
    return NetworkBuilder.mlp(new Random(1), Activation.sine(3), 2, 129, 5, 1);
  }

  @Test
  void blocksCommuteWithReorderingNeuronsAndChannels() {
    Random random = TestSeed.random();
    for (NeuralNetwork network :
        List.of(
            Functionals.mlp(random, Activation.RELU), Functionals.cnn(random, Activation.RELU))) {
      Nft nft =
          new Nft(
              Parameters.seeded(Device.SIMD, 1),
              WeightSpace.of(network),
              NftShape.of(tiny.withOption("blocks", 2)));
      assertEquals(0, Functionals.permutationGap(nft::apply, network), 1e-5);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"hnp", "np", "attention"})
  void everyPoolingIgnoresTheOrderOfACnnsChannelsButNotItsWiring(String pooling) {
    Random random = new Random(1);
    WeightSpaceEncoder encoder =
        Functionals.untrained(
            type(),
            each -> Functionals.cnn(each, Activation.RELU),
            tiny.withOption("pooling", pooling).withOption("embedding", 16));
    NeuralNetwork cnn = Functionals.cnn(random, Activation.RELU);
    NeuralNetwork permuted = Symmetries.permute(cnn, random);
    assertEquals(0, SampleNetworks.functionGap(cnn, permuted), 1e-9);
    assertEquals(0, Functionals.shift(encoder, cnn, permuted), 2e-6);
    assertTrue(Functionals.shift(encoder, cnn, Symmetries.miswire(cnn, 0, random)) > 1e-5);
  }

  @Test
  void aNegatedNeuronKeepsTheFunctionAndMovesTheEmbedding() {
    NeuralNetwork network = network(new Random(1));
    NeuralNetwork flipped = Symmetries.flipSigns(network, new Random(2));
    assertEquals(0, SampleNetworks.functionGap(network, flipped), 1e-9);
    assertTrue(Functionals.shift(trained(), network, flipped) > 1e-3);
  }

  @Test
  void flipsChangeTheTrainingOnSineNetworksAlone() {
    TrainingSettings brief = tiny.withBackend("simd").withSteps(2);
    for (Activation activation : List.of(Activation.sine(3), Activation.RELU)) {
      List<LabelledNetwork> zoo =
          Functionals.labelled(random -> Functionals.mlp(random, activation), 6);
      NeuralNetwork network = zoo.get(0).network();
      float[] with = type().trainOn(zoo, brief).embed(network);
      float[] without = type().trainOn(zoo, brief.withOption("flips", false)).embed(network);
      assertEquals(activation.isOdd(), relativeDistance(with, without) > 0);
    }
  }

  @Test
  void limitsAndOptionsAreRefusedByName() {
    assertEquals(
        "network: it has 129 neurons in a hidden layer, and this encoder's limit is 128",
        Functionals.refusal(() -> trained().embed(tooLarge())));
    NeuralNetwork heavy = NetworkBuilder.mlp(new Random(1), Activation.RELU, 784, 64, 10);
    assertEquals(
        "network: it has 50890 parameters, and this encoder's limit is 50000",
        Functionals.refusal(() -> trained().embed(heavy)));
    assertEquals(
        "the option channels must be even and a multiple of the 3 heads, not 8",
        Functionals.refusal(() -> NftShape.of(tiny.withOption("heads", 3))));
    assertEquals(
        "the option terms must be one of full, adjacent, global, not 'all'",
        Functionals.refusal(() -> NftShape.of(tiny.withOption("terms", "all"))));
  }

  @Test
  void theStoredEncoderStillGivesItsPinnedValues() throws IOException {
    Functionals.assertPinned(
        Functionals.fixture(NftTest.class, "nft-1.encoder"),
        Functionals.cnn(new Random(5), Activation.RELU),
        new float[] {0.669477f, 0.418899f, -0.034913f},
        0.46496);
  }
}
