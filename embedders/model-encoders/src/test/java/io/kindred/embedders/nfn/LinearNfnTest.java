package io.kindred.embedders.nfn;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.SampleNetworks;
import io.kindred.embedders.network.Symmetries;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.storage.TestSeed;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@ExtendWith(TestSeed.class)
class LinearNfnTest {
  private final Random random = TestSeed.random();

  private static LinearNfnLayer layer(NeuralNetwork network, Symmetry symmetry, long seed) {
    return new LinearNfnLayer(
        Parameters.seeded(Device.SIMD, seed),
        WeightSpace.of(network),
        symmetry,
        NeuronPooling.MEAN,
        new Channels(1, 2));
  }

  @ParameterizedTest
  @EnumSource(Symmetry.class)
  void layersCommuteWithReorderingHiddenNeurons(Symmetry symmetry) {
    LinearNfn.Shape shape =
        LinearNfn.Shape.of(symmetry, List.of(4, 4, 3)).withLift(2, 0.5).withResiduals();
    for (NeuralNetwork network :
        List.of(
            Functionals.mlp(random, Activation.RELU),
            Functionals.cnn(random, Activation.RELU),
            NetworkBuilder.mlp(random, Activation.RELU, 3, 4, 2))) {
      LinearNfn nfn =
          new LinearNfn(Parameters.seeded(Device.SIMD, 1), WeightSpace.of(network), 1, shape);
      assertEquals(0, Functionals.permutationGap(nfn::apply, network), 1e-5);
    }
  }

  @ParameterizedTest
  @EnumSource(Symmetry.class)
  void aLayerSeesHowLayersAreWired(Symmetry symmetry) {
    random.setSeed(1); // The margins below do not hold for every draw.
    NeuralNetwork network = Functionals.mlp(random, Activation.RELU);
    UnaryOperator<NeuralNetwork> miswire = each -> Symmetries.miswire(each, 1, new Random(2));
    assertTrue(
        Functionals.commutationGap(layer(network, symmetry, 1)::apply, network, miswire) > 1e-2);
  }

  @Test
  void onlyHnpTellsInputsApart() {
    random.setSeed(1); // The margins below do not hold for every draw.
    NeuralNetwork network = Functionals.mlp(random, Activation.RELU);
    assertEquals(
        0,
        Functionals.commutationGap(
            layer(network, Symmetry.NP, 1)::apply, network, Functionals::swapInputs),
        1e-5);
    assertTrue(
        Functionals.commutationGap(
                layer(network, Symmetry.HNP, 1)::apply, network, Functionals::swapInputs)
            > 1e-2);
  }

  /**
   * The linear maps that commute with a group have as many dimensions as the group has orbits on
   * pairs of entries, and the constants as many as it has on entries. For a 2-n-m-3 MLP, an entry
   * is indexed by n (3 kinds: two inputs and the bias), by both (1), by m (4) or by neither (3).
   * Each index that two entries share doubles their orbits.
   */
  @Test
  void hnpHasOneWeightForEachOrbit() {
    int[] kinds = {3, 3, 4, 1};
    int orbits = Arrays.stream(kinds).sum();
    for (int first = 0; first < 4; first++) {
      for (int second = 0; second < 4; second++) {
        orbits += (kinds[first] * kinds[second]) << Integer.bitCount(first & second);
      }
    }
    Parameters parameters = Parameters.seeded(Device.SIMD, 1);
    LinearNfnLayer layer =
        new LinearNfnLayer(
            parameters,
            new WeightSpace(2, 3, List.of(1, 1, 1)),
            Symmetry.HNP,
            NeuronPooling.MEAN,
            new Channels(1, 1));
    assertEquals(1, layer.channels());
    assertEquals(orbits, parameters.count());
  }

  @Test
  void networksOfUnequalWidthsShareABatch() {
    List<NeuralNetwork> networks =
        IntStream.of(4, 6, 4, 5)
            .mapToObj(width -> NetworkBuilder.mlp(random, Activation.RELU, 2, width, 1))
            .toList();
    ChainReader reader = ChainReader.fit(networks, ChainReader.Scaling.NONE);
    try (Tape tape = Tape.inference(Device.SIMD)) {
      float[] biases =
          Chain.apply(tape, networks.stream().map(reader::prepare).toList(), x -> x.bias(1))
              .toFloats();
      for (int i = 0; i < biases.length; i++) {
        assertEquals((float) networks.get(i).weights().get(3).get(0), biases[i]);
      }
    }
  }

  @Test
  void whatDoesNotFitIsRefusedByName() {
    ChainReader reader =
        ChainReader.fit(
            List.of(Functionals.mlp(random, Activation.RELU)), ChainReader.Scaling.STANDARD);
    Function<NeuralNetwork, String> refusal =
        network -> Functionals.refusal(() -> reader.prepare(network.withSource("m.onnx")));
    assertEquals(
        "m.onnx: layer 2 (layer normalisation) is not supported: this encoder takes plain chains of dense and convolutional layers",
        refusal.apply(SampleNetworks.residualMlp(random, Activation.RELU)));
    assertEquals(
        "m.onnx: it has 3 inputs, 2 outputs and 2 layers, but this encoder serves networks of 3 inputs, 2 outputs and 4 layers",
        refusal.apply(NetworkBuilder.mlp(random, Activation.RELU, 3, 4, 2)));
    assertEquals(
        "m.onnx: its hidden layers use [tanh], but this encoder was trained on [relu]",
        refusal.apply(Functionals.mlp(random, Activation.TANH)));
    assertEquals(
        "m.onnx: it has no hidden layer, and this encoder needs one",
        refusal.apply(NetworkBuilder.mlp(random, Activation.RELU, 3, 2)));
  }
}
