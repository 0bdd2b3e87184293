package io.kindred.embedders.neuralgraph;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.Encoders;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.Layer;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Residual;
import io.kindred.embedders.network.SampleNetworks;
import io.kindred.embedders.network.Symmetries;
import io.kindred.embedders.network.WeightedLayer;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.train.SupervisedLoop;
import io.kindred.embedders.weightspace.WeightSpaceContractTest;
import io.kindred.embedders.weightspace.WeightSpaceEncoder;
import io.kindred.embedders.weightspace.WeightSpaceEncoderType;
import io.kindred.storage.TestSeed;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What holds for both models, beyond what holds for every weight-space encoder. */
@ExtendWith(TestSeed.class)
abstract class NeuralGraphContractTest extends WeightSpaceContractTest {
  private static final double SAME = 1e-5;
  private static final double MOVED = 1e-4;

  abstract GraphKind kind();

  /** The first values that the stored encoder gives for {@link #network} of seed 1. */
  abstract float[] pinned();

  @Override
  protected WeightSpaceEncoderType type() {
    return new NeuralGraphType(kind());
  }

  @Override
  protected TrainingSettings tiny(TrainingSettings settings) {
    return settings
        .withOption("width", 8)
        .withOption("edge.width", 4)
        .withOption("heads", 2)
        .withOption("layers", 2)
        .withOption("frequencies", 2)
        .withOption("sigma", 0.5)
        .withOption("probes", 3);
  }

  private TrainingSettings withoutProbes() {
    return tiny(TrainingSettings.seeded(1)).withOption("probes", 0).withOption("layers", 3);
  }

  private GraphEmbedder model(TrainingSettings settings, NeuralNetwork... networks) {
    GraphSpace space = GraphSpace.fit(kind(), List.of(networks), settings);
    return new GraphEmbedder(Parameters.seeded(Device.SIMD, 1), space, false);
  }

  private static List<float[]> embed(GraphEmbedder model, NeuralNetwork... networks) {
    List<NeuralGraph> graphs = Stream.of(networks).map(model::prepare).toList();
    return SupervisedLoop.outputs(Device.SIMD, graphs, graphs.size(), model::embed);
  }

  private double distance(TrainingSettings settings, NeuralNetwork first, NeuralNetwork second) {
    List<float[]> both = embed(model(settings, first, second), first, second);
    return relativeDistance(both.get(0), both.get(1));
  }

  private static NeuralNetwork[] mixed(Random random) {
    return new NeuralNetwork[] {
      SampleNetworks.cnn(random, Activation.RELU),
      SampleNetworks.residualMlp(random, Activation.TANH),
      SampleNetworks.transformer(random),
      SampleNetworks.projected(random),
      NetworkBuilder.mlp(random, Activation.RELU, 2, 5, 1)
    };
  }

  @ParameterizedTest
  @CsvSource({"virtual, kernel, outputs", "copy, apart, layers"})
  void permutingAnyArchitectureKeepsItsEmbedding(String flatten, String linear, String pooling) {
    TrainingSettings settings =
        tiny(TrainingSettings.seeded(1))
            .withOption("flatten", flatten)
            .withOption("linear", linear)
            .withOption("pooling", pooling);
    Random random = TestSeed.random();
    for (NeuralNetwork network : mixed(random)) {
      NeuralNetwork permuted = Symmetries.permute(network, random);
      assertEquals(0, SampleNetworks.functionGap(network, permuted), 1e-12);
      assertEquals(0, distance(settings, network, permuted), SAME);
    }
  }

  @Test
  void aGraphEmbedsTheSameAloneAndAmongOtherArchitectures() {
    NeuralNetwork[] networks = mixed(TestSeed.random());
    GraphEmbedder model = model(withoutProbes().withOption("pooling", "layers"), networks);
    List<float[]> together = embed(model, networks);
    for (int i = 0; i < networks.length; i++) {
      assertEquals(0, relativeDistance(embed(model, networks[i]).get(0), together.get(i)), SAME);
    }
  }

  @Test
  void theWiringAloneMovesTheEmbedding() {
    NeuralNetwork network = network(new Random(4));
    NeuralNetwork miswired = Symmetries.miswire(network, 1, new Random(4));
    assertTrue(SampleNetworks.functionGap(network, miswired) > 1e-3);
    assertTrue(distance(withoutProbes(), network, miswired) > MOVED);
  }

  @Test
  void poolingTheLayersShowsWeightsThatNoMessageCarriesToAnOutput() {
    NeuralNetwork deep = NetworkBuilder.mlp(new Random(4), Activation.RELU, 2, 3, 3, 1);
    WeightedLayer first = deep.weightedLayers().get(0);
    NeuralNetwork other =
        deep.withLayer(0, first.withWeights(first.weight().map(w -> 3 * w), first.bias()));
    TrainingSettings shallow = withoutProbes().withOption("layers", 1);
    assertTrue(distance(shallow.withOption("pooling", "layers"), deep, other) > MOVED);
    if (kind() == GraphKind.GNN) {
      assertEquals(0, distance(shallow, deep, other), SAME);
    }
  }

  @Test
  void theActivationCountsUnlessItsEmbeddingIsOff() {
    NeuralNetwork relu = NetworkBuilder.mlp(new Random(5), Activation.RELU, 2, 5, 4, 1);
    NeuralNetwork tanh = NeuralNetwork.mlp(Activation.TANH, relu.weights());
    assertTrue(distance(withoutProbes(), relu, tanh) > MOVED);
    assertEquals(0, distance(withoutProbes().withOption("activations", false), relu, tanh));
  }

  @Test
  void aSkipConnectionCounts() {
    NeuralNetwork plain = NetworkBuilder.mlp(new Random(6), Activation.IDENTITY, 2, 4, 4, 1);
    List<Layer> layers = new ArrayList<>(plain.layers());
    layers.add(2, new Residual(1, Activation.IDENTITY));
    assertTrue(distance(withoutProbes(), plain, NeuralNetwork.of(plain.input(), layers)) > MOVED);
  }

  @Test
  void swappingInputsCountsOnlyWithPositions() {
    NeuralNetwork network = NetworkBuilder.mlp(new Random(7), Activation.RELU, 2, 5, 1);
    WeightedLayer first = network.weightedLayers().get(0);
    Weights columns = Weights.generate(i -> first.weight().get(i ^ 1), first.weight().shape());
    NeuralNetwork swapped = network.withLayer(0, first.withWeights(columns, first.bias()));
    assertTrue(distance(withoutProbes(), network, swapped) > MOVED);
    assertEquals(
        0, distance(withoutProbes().withOption("positions", false), network, swapped), SAME);
  }

  @Test
  void rescalingAndSignFlipsDoMoveIt() {
    Random random = new Random(8);
    NeuralNetwork relu = NetworkBuilder.mlp(random, Activation.RELU, 2, 5, 1);
    NeuralNetwork tanh = NetworkBuilder.mlp(random, Activation.TANH, 2, 5, 1);
    Map.of(relu, Symmetries.rescale(relu, 3, random), tanh, Symmetries.flipSigns(tanh, random))
        .forEach(
            (network, moved) -> {
              assertEquals(0, SampleNetworks.functionGap(network, moved), 1e-12);
              assertTrue(distance(withoutProbes(), network, moved) > MOVED);
            });
  }

  @Test
  void valuesForEachParameterArePermutedWithTheNetwork() {
    for (NeuralNetwork network : mixed(new Random(9))) {
      GraphSpace space = GraphSpace.fit(kind(), List.of(network), tiny(TrainingSettings.seeded(1)));
      GraphFunctional model = new GraphFunctional(Parameters.seeded(Device.SIMD, 1), space, 1, 1);
      UnaryOperator<NeuralNetwork> edit =
          each -> {
            try (Tape tape = Tape.inference(Device.SIMD)) {
              List<NeuralNetwork> one = List.of(each);
              return each.withFlattened(model.apply(one, space.standardised(tape, one)).toFloats());
            }
          };
      float[] before = edit.apply(Symmetries.permute(network, new Random(1))).flattened();
      float[] after = Symmetries.permute(edit.apply(network), new Random(1)).flattened();
      assertEquals(0, relativeDistance(before, after), SAME);
      assertTrue(relativeDistance(before, edit.apply(network).flattened()) > MOVED);
    }
  }

  @Test
  void theStoredEncoderStillEmbedsAlike() throws IOException {
    String name = "fixtures/" + kind().label() + "-1.encoder";
    try (InputStream in = requireNonNull(getClass().getResourceAsStream(name))) {
      WeightSpaceEncoder stored = (WeightSpaceEncoder) Encoders.read(in.readAllBytes(), name);
      float[] embedding = stored.embed(network(new Random(1)));
      assertArrayEquals(pinned(), Arrays.copyOf(embedding, pinned().length), 1e-4f);
    }
  }
}
