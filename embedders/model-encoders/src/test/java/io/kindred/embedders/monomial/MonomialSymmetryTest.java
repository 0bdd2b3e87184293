package io.kindred.embedders.monomial;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.LabelledNetwork;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Pooling;
import io.kindred.embedders.network.SampleNetworks;
import io.kindred.embedders.network.Symmetries;
import io.kindred.embedders.network.WeightedLayer;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.nfn.Functionals;
import io.kindred.embedders.nfn.WeightSpace;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.weightspace.WeightSpaceEncoder;
import io.kindred.storage.TestSeed;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(TestSeed.class)
class MonomialSymmetryTest {
  private static final TrainingSettings DEFAULTS = TrainingSettings.seeded(1);
  private static final double SAME = 1e-5;
  private static final double MOVED = 1e-3;

  private final Random random = TestSeed.random();

  private static MonomialNfn layers(NeuralNetwork network, Group group, boolean coupled) {
    return new MonomialNfn(
        Parameters.seeded(Device.SIMD, 1),
        WeightSpace.of(network),
        new MonomialShape(group, false, coupled, List.of(4, 3)));
  }

  private static WeightSpaceEncoder encoder(Activation activation, TrainingSettings settings) {
    return Functionals.untrained(
        new MonomialNfnType(), each -> Functionals.mlp(each, activation), settings);
  }

  private static NeuralNetwork rescale(NeuralNetwork network) {
    return Symmetries.rescale(Symmetries.permute(network, new Random(2)), 10_000, new Random(3));
  }

  private static NeuralNetwork flip(NeuralNetwork network) {
    return Symmetries.flipSigns(Symmetries.permute(network, new Random(2)), new Random(3));
  }

  /** Multiplies the weights and the bias that enter the first neuron of an MLP's layer. */
  private static NeuralNetwork scaleIncoming(NeuralNetwork mlp, int layer, double factor) {
    WeightedLayer old = mlp.weightedLayers().get(layer);
    return mlp.withLayer(
        layer,
        old.withWeights(
            Weights.generate(
                i -> old.weight().get(i) * (i < old.inputs() ? factor : 1), old.weight().shape()),
            Weights.generate(i -> old.bias().get(i) * (i == 0 ? factor : 1), old.outputs())));
  }

  /** The group's action on the first hidden neuron of each layer, whatever its activation. */
  private static NeuralNetwork act(NeuralNetwork mlp, double factor) {
    NeuralNetwork result = mlp;
    for (int layer = 0; layer + 1 < mlp.layers().size(); layer++) {
      result = scaleIncoming(result, layer, factor);
      Weights next = result.weights().get(2 * layer + 2);
      result =
          Functionals.withTensor(
              result,
              2 * layer + 2,
              Weights.generate(
                  i -> next.get(i) / (i % next.size(1) == 0 ? factor : 1), next.shape()));
    }
    return result;
  }

  @Test
  void layersCommuteWithRescaling() {
    for (NeuralNetwork network :
        List.of(
            Functionals.mlp(random, Activation.RELU), Functionals.cnn(random, Activation.RELU))) {
      assertEquals(0, SampleNetworks.functionGap(network, rescale(network)), 1e-9);
      assertEquals(
          0,
          Functionals.commutationGap(
              layers(network, Group.SCALING, false)::apply, network, MonomialSymmetryTest::rescale),
          SAME);
    }
  }

  /** Powers of two round nothing, so floats can show what doubles would. */
  @ParameterizedTest
  @ValueSource(doubles = {0x1p-80, 0x1p-13, 0x1p13, 0x1p80})
  void anExactFactorChangesNoBit(double factor) {
    NeuralNetwork network = Functionals.mlp(random, Activation.RELU);
    assertEquals(0, SampleNetworks.functionGap(network, act(network, factor)), 1e-9);
    assertEquals(
        0,
        Functionals.commutationGap(
            layers(network, Group.SCALING, false)::apply, network, each -> act(each, factor)));
    assertEquals(
        0, Functionals.shift(encoder(Activation.RELU, DEFAULTS), network, act(network, factor)));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void layersCommuteWithSignFlips(boolean coupled) {
    for (NeuralNetwork network :
        List.of(
            Functionals.mlp(random, Activation.TANH), Functionals.cnn(random, Activation.TANH))) {
      assertEquals(0, SampleNetworks.functionGap(network, flip(network)), 1e-9);
      assertEquals(
          0,
          Functionals.commutationGap(
              layers(network, Group.SIGNS, coupled)::apply, network, MonomialSymmetryTest::flip),
          SAME);
    }
  }

  @Test
  void theCoupledLayerDoesNotCommuteWithRescaling() {
    random.setSeed(1); // The margins below do not hold for every draw.
    NeuralNetwork network = Functionals.mlp(random, Activation.RELU);
    assertTrue(
        Functionals.commutationGap(
                layers(network, Group.SCALING, true)::apply, network, MonomialSymmetryTest::rescale)
            > 0.1);
    assertTrue(
        Functionals.refusal(() -> encoder(Activation.RELU, DEFAULTS.withOption("coupled", true)))
            .contains("is for tanh and sine"));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aDisguisedCnnEmbedsTheSame(int tailLayers) {
    random.setSeed(1); // The margins below do not hold for every draw.
    for (Activation activation : List.of(Activation.RELU, Activation.TANH)) {
      WeightSpaceEncoder encoder =
          Functionals.untrained(
              new MonomialNfnType(),
              each -> Functionals.cnn(each, activation),
              DEFAULTS.withOption("tail.layers", tailLayers));
      NeuralNetwork cnn = Functionals.cnn(random, activation);
      NeuralNetwork disguised = flip(rescale(cnn));
      assertEquals(0, SampleNetworks.functionGap(cnn, disguised), 1e-9);
      assertEquals(0, Functionals.shift(encoder, cnn, disguised), SAME);
      assertTrue(Functionals.shift(encoder, cnn, Functionals.cnn(random, activation)) > MOVED);
    }
  }

  @ParameterizedTest
  @CsvSource({"RELU, -1", "TANH, 3"})
  void theOtherGroupsActionChangesTheFunctionAndTheEmbedding(Activation.Kind kind, double factor) {
    random.setSeed(1); // The margins below do not hold for every draw.
    NeuralNetwork network = Functionals.mlp(random, Activation.of(kind));
    WeightSpaceEncoder encoder = encoder(Activation.of(kind), DEFAULTS);
    for (NeuralNetwork other : List.of(act(network, factor), Functionals.swapInputs(network))) {
      assertTrue(SampleNetworks.functionGap(network, other) > MOVED);
      assertTrue(Functionals.shift(encoder, network, other) > MOVED);
    }
  }

  @Test
  void underScalingItIsBlindToMagnitudes() {
    random.setSeed(1); // The margins below do not hold for every draw.
    WeightSpaceEncoder encoder = encoder(Activation.RELU, DEFAULTS);
    NeuralNetwork network = Functionals.mlp(random, Activation.RELU);
    NeuralNetwork signsOnly =
        Functionals.withTensor(network, 2, network.weights().get(2).map(Math::signum));
    for (NeuralNetwork other : List.of(signsOnly, scaleIncoming(network, 0, 7))) {
      assertTrue(SampleNetworks.functionGap(network, other) > MOVED);
      assertEquals(0, Functionals.shift(encoder, network, other), SAME);
    }
  }

  @Test
  void onlyATailSeesTheWiring() {
    random.setSeed(1); // The margins below do not hold for every draw.
    NeuralNetwork network = Functionals.mlp(random, Activation.RELU);
    NeuralNetwork miswired = Symmetries.miswire(network, 1, random);
    assertTrue(SampleNetworks.functionGap(network, miswired) > MOVED);
    assertEquals(0, Functionals.shift(encoder(Activation.RELU, DEFAULTS), network, miswired), 1e-6);
    assertTrue(
        Functionals.shift(
                encoder(Activation.RELU, DEFAULTS.withOption("tail.layers", 1)), network, miswired)
            > SAME);
  }

  @ParameterizedTest
  @ValueSource(strings = {"simd", "nd4j"})
  void anAllZeroNeuronKeepsTrainingFinite(String backend) {
    List<LabelledNetwork> zoo =
        Functionals.labelled(
            each ->
                scaleIncoming(scaleIncoming(Functionals.mlp(each, Activation.RELU), 0, 0), 1, 0),
            3);
    WeightSpaceEncoder encoder =
        new MonomialNfnType().trainOn(zoo, DEFAULTS.withBackend(backend).withSteps(1));
    encoder
        .file()
        .arrays()
        .forEach(
            (name, array) -> {
              for (float value : array.values()) {
                assertTrue(Float.isFinite(value), name);
              }
            });
  }

  @Test
  void hiddenWidthsDoNotChangeTheParameterCount() {
    WeightSpaceEncoder wide =
        Functionals.untrained(
            new MonomialNfnType(),
            each -> NetworkBuilder.mlp(each, Activation.RELU, 3, 40, 9, 30, 2),
            DEFAULTS);
    assertEquals(encoder(Activation.RELU, DEFAULTS).parameterCount(), wide.parameterCount());
    assertEquals(64, wide.embed(Functionals.mlp(random, Activation.RELU)).length);
  }

  @Test
  void aLayerOutsideTheGroupIsRefusedByName() {
    MonomialNfnType type = new MonomialNfnType();
    Function<NeuralNetwork, String> refusal =
        network -> Functionals.refusal(() -> type.requireSupported(network));
    assertTrue(
        refusal
            .apply(Functionals.mlp(random, Activation.GELU))
            .startsWith("network: layer 1 (dense, gelu) is not supported"));
    NeuralNetwork maxPooled =
        Functionals.cnn(random, Activation.TANH).withLayer(2, Pooling.tiled(Pooling.Kind.MAX, 2));
    assertTrue(
        refusal
            .apply(maxPooled)
            .startsWith("network: layer 3 (max pooling, identity) is not supported"));
    List<NeuralNetwork> mixed =
        List.of(
            Functionals.mlp(random, Activation.RELU).withSource("a"),
            Functionals.mlp(random, Activation.TANH).withSource("b"));
    assertTrue(
        Functionals.refusal(() -> MonomialShape.of(mixed, DEFAULTS))
            .startsWith("b: it uses [tanh] while a uses [relu]"));
  }
}
