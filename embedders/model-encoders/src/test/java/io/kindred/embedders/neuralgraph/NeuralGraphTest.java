package io.kindred.embedders.neuralgraph;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.Flatten;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Residual;
import io.kindred.embedders.network.SampleNetworks;
import io.kindred.embedders.network.Shape;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.network.Window;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.InputException;
import io.kindred.storage.TestSeed;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@ExtendWith(TestSeed.class)
class NeuralGraphTest {
  private static final TrainingSettings SETTINGS = TrainingSettings.seeded(1);

  private static NeuralGraph graph(NeuralNetwork network, TrainingSettings settings) {
    return NeuralGraph.of(network, NeuralGraphLayout.of(List.of(network), settings));
  }

  @ParameterizedTest
  @CsvSource({"virtual, kernel", "copy, apart"})
  void aGraphConvertsBackToItsWeights(String flatten, String linear) {
    Random random = TestSeed.random();
    for (NeuralNetwork network :
        List.of(
            SampleNetworks.cnn(random, Activation.RELU),
            SampleNetworks.residualMlp(random, Activation.RELU),
            SampleNetworks.transformer(random))) {
      TrainingSettings settings =
          SETTINGS.withOption("flatten", flatten).withOption("linear", linear);
      NeuralGraphBatch batch = new NeuralGraphBatch(List.of(graph(network, settings)));
      float[] weights = network.flattened();
      try (Tape tape = Tape.inference(Device.SIMD)) {
        Tensor values = tape.constant(weights, weights.length, 1);
        assertArrayEquals(
            weights, batch.toParameters(batch.onNodes(values), batch.onEdges(values)).toFloats());
      }
    }
  }

  @Test
  void anEdgeHoldsTheWeightFromItsSourceToItsTargetEvenIfThatIsZero() {
    NeuralNetwork network =
        NeuralNetwork.mlp(
            Activation.RELU, List.of(Weights.of(new float[] {1, 0, 3, 4}, 2, 2), Weights.zeros(2)));
    NeuralGraph graph = graph(network, SETTINGS);
    assertArrayEquals(new int[] {0, 1, 0, 1}, graph.sources());
    assertArrayEquals(new int[] {2, 2, 3, 3}, graph.targets());
    assertArrayEquals(new int[] {0, 1, 2, 3}, graph.edgeSlots());
  }

  @Test
  void kernelsArePaddedAboutTheirCentre() {
    NeuralGraphLayout format = new NeuralGraphLayout(5, false, false, false);
    assertArrayEquals(
        new int[] {6, 7, 8, 11, 12, 13, 16, 17, 18},
        IntStream.range(0, 9).map(entry -> format.kernelSlot(entry, 3, 3)).toArray());
    assertEquals(12, format.linearSlot());
    assertEquals(25, new NeuralGraphLayout(5, true, false, false).linearSlot());
  }

  @Test
  void flatteningCopiesChannelsOrAddsVirtualNodes() {
    NeuralNetwork network =
        new NetworkBuilder(Shape.of(1, 4, 4), new Random(1))
            .convolution(2, Window.square(3), Activation.RELU)
            .add(new Flatten())
            .dense(3, Activation.IDENTITY)
            .build();
    NeuralGraph copied = graph(network, SETTINGS.withOption("flatten", "copy"));
    assertEquals(List.of(1 + 8 + 3, 8 + 24), List.of(copied.nodes().size(), copied.edges()));
    NeuralGraph virtual = graph(network, SETTINGS);
    assertEquals(
        List.of(1 + 2 + 8 + 3, 2 + 8 + 24), List.of(virtual.nodes().size(), virtual.edges()));
  }

  @Test
  void probesAreTheNetworksOwnActivationsAndLearn() {
    NeuralNetwork network = NetworkBuilder.mlp(new Random(2), Activation.TANH, 2, 4, 3, 1);
    GraphSpace space =
        GraphSpace.fit(GraphKind.GNN, List.of(network), SETTINGS.withOption("probes", 3));
    Parameters parameters = Parameters.seeded(Device.SIMD, 1);
    ProbeFeatures probes = new ProbeFeatures(parameters, space);
    Parameter inputs = parameters.all().get(0);
    float[] points = inputs.toFloats();
    try (Tape tape = Tape.training(Device.SIMD, new Random(1))) {
      Tensor activations = probes.activations(tape, space.graph(network));
      float[] values = activations.toFloats();
      for (int probe = 0; probe < 3; probe++) {
        double[] expected =
            network.trace(points[2 * probe], points[2 * probe + 1]).activations().stream()
                .flatMapToDouble(Arrays::stream)
                .toArray();
        for (int node = 0; node < expected.length; node++) {
          assertEquals(expected[node], values[node * 3 + probe], 1e-6);
        }
      }
      tape.backward(activations.slice(0, 9, 10).sum());
      for (float slope : tape.gradient(inputs).orElseThrow().toFloats()) {
        assertNotEquals(0, slope);
      }
    }
  }

  @Test
  void aNeuronThatTakesASkipIsProbedAfterTheSum() {
    NeuralNetwork network =
        new NetworkBuilder(Shape.of(1), new Random(1))
            .dense(1, Activation.IDENTITY)
            .add(new Residual(0, Activation.RELU))
            .build();
    assertEquals(
        List.of(0, 2),
        graph(network, SETTINGS).nodes().stream().map(NeuralGraph.Node::probe).toList());
  }

  @Test
  void eachLayersWeightsAndBiasesAreStandardisedApart() {
    NeuralNetwork network = NetworkBuilder.mlp(TestSeed.random(), Activation.RELU, 3, 4, 2);
    GraphSpace space = GraphSpace.fit(GraphKind.GNN, List.of(network), SETTINGS);
    try (Tape tape = Tape.inference(Device.SIMD)) {
      float[] standard = space.standardised(tape, List.of(network)).toFloats();
      for (Weights array : network.withFlattened(standard).weights()) {
        assertEquals(0, Arrays.stream(array.toDoubles()).sum(), 1e-5);
        assertEquals(array.size(), Arrays.stream(array.toDoubles()).map(x -> x * x).sum(), 1e-4);
      }
    }
  }

  @Test
  void aMotionTurnsAndShiftsTheImage() {
    NeuralNetwork inr = NetworkBuilder.mlp(TestSeed.random(), Activation.sine(3), 2, 5, 1);
    NeuralNetwork moved = new ImageMotion(Math.PI / 2, 0.1, 0.2).apply(inr);
    assertArrayEquals(inr.apply(-0.5 + 0.1, 0.3 + 0.2), moved.apply(0.3, 0.5), 1e-12);
  }

  @Test
  void whatTheTrainingSetLackedIsRefusedByName() {
    Random random = new Random(5);
    GraphSpace space =
        GraphSpace.fit(
            GraphKind.GNN, List.of(NetworkBuilder.mlp(random, Activation.RELU, 2, 4, 1)), SETTINGS);
    Map.of(
            NetworkBuilder.mlp(random, Activation.RELU, 2, 4, 4, 1),
            "it has 3 layers, and this encoder was trained for at most 2",
            NetworkBuilder.mlp(random, Activation.RELU, 1, 4, 1),
            "its input has the shape 1, and this encoder's probes have 2",
            SampleNetworks.cnn(random, Activation.RELU),
            "layer 1 (convolution) has a kernel of side 3",
            SampleNetworks.transformer(random),
            "layer 3 (self-attention) is of a kind")
        .forEach(
            (network, cause) -> {
              String message =
                  assertThrows(InputException.class, () -> space.graph(network)).toString();
              assertTrue(message.contains(cause), message);
            });
  }
}
