package io.kindred.embedders.network;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.TestSeed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@ExtendWith(TestSeed.class)
class NeuralNetworkTest {
  private final Random random = TestSeed.random();

  private List<NeuralNetwork> samples() {
    return List.of(
        SampleNetworks.cnn(random, Activation.TANH),
        SampleNetworks.residualMlp(random, Activation.SILU),
        SampleNetworks.transformer(random),
        NetworkBuilder.mlp(random, Activation.sine(3), 2, 5, 4, 1));
  }

  @Test
  void aSmallNetworkGivesTheValuesWorkedOutByHand() {
    NeuralNetwork network =
        NeuralNetwork.mlp(
            Activation.RELU,
            List.of(
                Weights.of(new double[] {1, 2, -3, 1}, 2, 2),
                Weights.of(new double[] {1, 0}, 2),
                Weights.of(new double[] {2, 5}, 1, 2),
                Weights.of(new double[] {-1}, 1)));
    Trace<double[]> trace = network.trace(1, 2);
    assertArrayEquals(new double[] {6, -1}, trace.preActivations().get(1));
    assertArrayEquals(new double[] {6, 0}, trace.activations().get(1));
    assertArrayEquals(new double[] {11}, trace.output());
  }

  @ParameterizedTest
  @EnumSource(names = {"SIMD", "ND4J"})
  void theTapeAgreesWithThePlainPassAtEveryStage(Device device) {
    samples().forEach(network -> assertPassesAgree(network, device));
  }

  @ParameterizedTest
  @EnumSource(Activation.Kind.class)
  void bothPassesKnowEveryActivation(Activation.Kind kind) {
    assertPassesAgree(NetworkBuilder.mlp(random, Activation.of(kind), 3, 8, 2), Device.SIMD);
  }

  private void assertPassesAgree(NeuralNetwork network, Device device) {
    int size = network.input().size();
    Weights inputs = Weights.generate(i -> random.nextGaussian(), network.input().batched(3));
    Trace<double[]> last =
        network.trace(Arrays.copyOfRange(inputs.toDoubles(), 2 * size, 3 * size));
    try (Tape tape = Tape.inference(device)) {
      Trace<Tensor> trace =
          TapeForward.run(network, tape.constant(inputs.toFloats(), inputs.shape()));
      for (int stage = 0; stage < trace.activations().size(); stage++) {
        double[] expected = last.activations().get(stage);
        assertArrayEquals(
            Weights.of(expected, expected.length).toFloats(),
            trace.activations().get(stage).slice(0, 2, 3).toFloats(),
            1e-4f,
            "stage " + stage);
      }
    }
  }

  @Test
  void gradientsInWeightsAndInputsMatchFiniteDifferences() {
    double step = 1e-6;
    for (NeuralNetwork network : samples()) {
      double[] input = random.doubles(network.input().size(), -1, 1).toArray();
      try (Tape tape = Tape.training(Device.SIMD, random)) {
        Tensor x =
            tape.variable(Weights.of(input, input.length).toFloats(), network.input().batched(1));
        List<Tensor> weights = TapeForward.variables(tape, network);
        tape.backward(TapeForward.run(network, weights, x).output().reshape(-1).slice(0, 0, 1));
        double before = network.apply(input)[0];
        for (int array = 0; array < weights.size(); array++) {
          List<Weights> moved = new ArrayList<>(network.weights());
          Weights old = moved.get(array);
          int at = random.nextInt(old.size());
          moved.set(array, Weights.generate(i -> old.get(i) + (i == at ? step : 0), old.shape()));
          assertEquals(
              (network.withWeights(moved).apply(input)[0] - before) / step,
              weights.get(array).gradient().orElseThrow().toFloats()[at],
              1e-4);
        }
        input[1] += step;
        assertEquals(
            (network.apply(input)[0] - before) / step,
            x.gradient().orElseThrow().toFloats()[1],
            1e-4);
      }
    }
  }

  @Test
  void stackedMlpsRunAtOnce() {
    List<NeuralNetwork> networks =
        Stream.generate(() -> NetworkBuilder.mlp(random, Activation.TANH, 2, 4, 1))
            .limit(3)
            .toList();
    try (Tape tape = Tape.inference(Device.SIMD)) {
      Tensor inputs = tape.constant(new float[] {1, 2, 3, 4}, 2, 2);
      float[] outputs =
          TapeForward.run(networks.get(0), TapeForward.stacked(tape, networks), inputs)
              .output()
              .toFloats();
      assertEquals(networks.get(1).apply(3, 4)[0], outputs[3], 1e-5);
      assertEquals(networks.get(2).apply(1, 2)[0], outputs[4], 1e-5);
    }
  }

  @Test
  void symmetriesChangeTheWeightsAndKeepTheFunction() {
    random.setSeed(1); // The margins below do not hold for every draw.
    samples().forEach(network -> assertDisguises(network, Symmetries.permute(network, random)));
    for (NeuralNetwork network :
        List.of(
            SampleNetworks.cnn(random, Activation.RELU),
            SampleNetworks.residualMlp(random, Activation.RELU))) {
      assertDisguises(network, Symmetries.rescale(network, 10_000, random));
    }
    for (NeuralNetwork network :
        List.of(
            SampleNetworks.cnn(random, Activation.TANH),
            NetworkBuilder.mlp(random, Activation.sine(30), 2, 8, 8, 1))) {
      assertDisguises(network, Symmetries.flipSigns(network, random));
    }
  }

  private static void assertDisguises(NeuralNetwork network, NeuralNetwork disguised) {
    assertNotEquals(network.weights(), disguised.weights());
    assertEquals(0, SampleNetworks.functionGap(network, disguised), 1e-9);
  }

  @Test
  void aSymmetryThatTheActivationLacksIsNotApplied() {
    NeuralNetwork gelu = NetworkBuilder.mlp(random, Activation.GELU, 2, 8, 1);
    assertEquals(gelu, Symmetries.flipSigns(Symmetries.rescale(gelu, 10, random), random));
  }

  @Test
  void miswiringChangesTheFunction() {
    random.setSeed(1); // The margins below do not hold for every draw.
    for (NeuralNetwork network : samples()) {
      assertTrue(
          SampleNetworks.functionGap(network, Symmetries.miswire(network, 0, random)) > 1e-3);
    }
  }

  @Test
  void layersThatDoNotFitAreNamed() {
    NetworkBuilder builder =
        new NetworkBuilder(Shape.of(3), random)
            .dense(4, Activation.RELU)
            .add(new Residual(0, Activation.IDENTITY));
    assertEquals(
        "layer 2 (residual link): stage 0 is no earlier stage of the shape 4",
        assertThrows(IllegalArgumentException.class, builder::build).getMessage());
  }
}
