package io.kindred.embedders.gradmetanet;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.Dense;
import io.kindred.embedders.network.Flatten;
import io.kindred.embedders.network.Layer;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Residual;
import io.kindred.embedders.network.Shape;
import io.kindred.embedders.network.TapeForward;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.TestSeed;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@ExtendWith(TestSeed.class)
class GradientSetTest {
  private static final int EXAMPLES = 6;

  private static float[] inputs(NeuralNetwork network) {
    return Fisher.uniformInputs(network.input(), EXAMPLES, 1);
  }

  /** Two blocks without normalisation, whose parameters the factors leave out. */
  private static NeuralNetwork transformer(Random random) {
    NetworkBuilder builder =
        new NetworkBuilder(Shape.of(3, 2), random).dense(4, Activation.IDENTITY);
    for (int block = 0; block < 2; block++) {
      int stream = builder.stage();
      builder
          .attention(2, 3)
          .dense(4, Activation.IDENTITY)
          .add(new Residual(stream, Activation.IDENTITY));
      stream = builder.stage();
      builder
          .dense(5, Activation.GELU)
          .dense(4, Activation.IDENTITY)
          .add(new Residual(stream, Activation.IDENTITY));
    }
    return builder.dense(1, Activation.IDENTITY).build();
  }

  /** The gradient of the sum of all outputs, by central differences in doubles. */
  private static double[] differences(NeuralNetwork network, float[] inputs, int example) {
    int size = network.input().size();
    double[] input =
        IntStream.range(0, size).mapToDouble(i -> inputs[example * size + i]).toArray();
    List<Double> slopes = new ArrayList<>();
    for (int array = 0; array < network.weights().size(); array++) {
      for (int at = 0; at < network.weights().get(array).size(); at++) {
        double above = Arrays.stream(nudged(network, array, at, 1e-6).apply(input)).sum();
        double below = Arrays.stream(nudged(network, array, at, -1e-6).apply(input)).sum();
        slopes.add((above - below) / 2e-6);
      }
    }
    return slopes.stream().mapToDouble(slope -> slope).toArray();
  }

  private static NeuralNetwork nudged(NeuralNetwork network, int array, int at, double step) {
    List<Weights> weights = new ArrayList<>(network.weights());
    Weights old = weights.get(array);
    weights.set(array, Weights.generate(i -> old.get(i) + (i == at ? step : 0), old.shape()));
    return network.withWeights(weights);
  }

  @Test
  void eachRowIsTheGradientOfItsOwnExample() {
    NeuralNetwork network = NetworkBuilder.mlp(TestSeed.random(), Activation.sine(2), 2, 5, 4, 1);
    GradientSet set = GradientSet.ofOutput(network, inputs(network));
    assertEquals(
        List.of(12, EXAMPLES, 2), List.of(set.layout().neurons(), set.rows(), set.channels()));
    double[] squares = new double[set.layout().parameters()];
    for (int example = 0; example < EXAMPLES; example++) {
      double[] expected = differences(network, inputs(network), example);
      float[] actual = set.gradient(example);
      for (int i = 0; i < expected.length; i++) {
        assertEquals(expected[i], actual[i], 1e-6);
        squares[i] += expected[i] * expected[i] / EXAMPLES;
      }
    }
    assertArrayEquals(
        squares, new Fisher(network, inputs(network), Likelihood.GAUSSIAN).diagonal(), 1e-6);
  }

  @Test
  void theMeanOfTheProductsIsTheBatchGradient() {
    Random random = TestSeed.random();
    for (NeuralNetwork network :
        List.of(NetworkBuilder.mlp(random, Activation.RELU, 3, 5, 4, 1), transformer(random))) {
      FloatBuffer expected = FloatBuffer.allocate((int) network.parameterCount());
      try (Tape tape = Tape.training(Device.SIMD, random)) {
        List<Tensor> weights = TapeForward.variables(tape, network);
        Tensor inputs = tape.constant(inputs(network), network.input().batched(EXAMPLES));
        tape.backward(TapeForward.run(network, weights, inputs).output().mean());
        weights.forEach(each -> expected.put(each.gradient().orElseThrow().toFloats()));
      }
      assertArrayEquals(
          expected.array(), GradientSet.ofOutput(network, inputs(network)).meanGradient(), 1e-6f);
    }
  }

  @Test
  void aTransformersResidualStreamIsOneSpaceAndEachHeadHasACode() {
    NeuralNetwork network = transformer(new Random(3));
    NeuronLayout layout = NeuronLayout.of(network);
    assertEquals(
        List.of(2, 4, 6, 5, 6, 5, 1),
        layout.spaces().stream().map(NeuronLayout.Space::size).toList());
    assertEquals(2 * 4 + 2, layout.channels());
    assertEquals(2 + 1 + 2 * (2 + 1) + 1, Arrays.stream(layout.codes()).distinct().count());
    assertEquals(3 * EXAMPLES, GradientSet.ofOutput(network, inputs(network)).rows());
  }

  @ParameterizedTest
  @EnumSource(Likelihood.class)
  void theFactorsAndWholeGradientsGiveOneFisherDiagonal(Likelihood likelihood) {
    NeuralNetwork mlp = NetworkBuilder.mlp(TestSeed.random(), Activation.TANH, 3, 4, 3);
    List<Layer> layers = new ArrayList<>(mlp.layers());
    layers.add(new Flatten());
    assertArrayEquals(
        new Fisher(mlp, inputs(mlp), likelihood).diagonal(),
        new Fisher(NeuralNetwork.of(mlp.input(), layers), inputs(mlp), likelihood).diagonal(),
        1e-6);
  }

  @Test
  void theFisherOfASoftmaxBiasIsTheVarianceOfItsClass() {
    Dense layer =
        new Dense(
            Weights.zeros(2, 1),
            Weights.of(new double[] {Math.log(3), 0}, 2),
            Activation.of(Activation.Kind.SOFTMAX));
    NeuralNetwork network = NeuralNetwork.of(Shape.of(1), List.of(layer));
    Fisher fisher = new Fisher(network, new float[] {2}, Likelihood.of(network));
    assertArrayEquals(new double[] {0.75, 0.75, 0.1875, 0.1875}, fisher.diagonal(), 1e-6);
  }

  @Test
  void theNaturalGradientUndoesTheCurvature() {
    NeuralNetwork line = NetworkBuilder.mlp(new Random(5), Activation.IDENTITY, 1, 1);
    // The inputs 0 and 2 give F = [[2, 1], [1, 1]].
    Fisher fisher = new Fisher(line, new float[] {0, 2}, Likelihood.GAUSSIAN);
    assertArrayEquals(new double[] {1, -1}, fisher.naturalGradient(new double[] {1, 0}), 0.01);
  }
}
