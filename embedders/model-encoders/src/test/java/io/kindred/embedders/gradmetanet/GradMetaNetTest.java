package io.kindred.embedders.gradmetanet;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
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
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.train.SupervisedLoop;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GradMetaNetTest {
  private static GradMetaNet.Size size(boolean attention) {
    return attention ? GradMetaNet.Size.withAttention(8) : GradMetaNet.Size.plain(16);
  }

  private static float[] vector(GradMetaNet.Size size, GradientSet set) {
    GradMetaNet model = new GradMetaNet(Parameters.seeded(Device.SIMD, 1), size, set.channels());
    try (Tape tape = Tape.inference(Device.SIMD)) {
      Tensor factors = FactorScales.none(set.channels()).apply(tape, List.of(set));
      return model.pooled(set.layout(), model.rows(set.layout(), factors)).toFloats();
    }
  }

  private static double gap(float[] first, float[] second) {
    return IntStream.range(0, first.length)
        .mapToDouble(i -> Math.abs(first[i] - second[i]))
        .max()
        .orElseThrow();
  }

  /** A set for a 1-n-1 network in which only the hidden neurons have factors. */
  private static GradientSet hidden(int neurons, int rows, BiFunction<Integer, Integer, Float> g) {
    NeuronLayout layout =
        NeuronLayout.of(NetworkBuilder.mlp(new Random(1), Activation.RELU, 1, neurons, 1));
    float[] values = new float[layout.neurons() * rows * 2];
    for (int row = 0; row < rows; row++) {
      values[row * 2 + 1] = 1;
      for (int neuron = 0; neuron < neurons; neuron++) {
        values[((1 + neuron) * rows + row) * 2] = g.apply(neuron, row);
      }
    }
    return new GradientSet(layout, rows, 2, values);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void resultsIgnoreTheOrderOfExamplesAndFollowThatOfNeurons(boolean attention) {
    Random random = new Random(2);
    for (NeuralNetwork network :
        List.of(
            NetworkBuilder.mlp(random, Activation.TANH, 2, 5, 4, 2),
            SampleNetworks.transformer(random))) {
      int size = network.input().size();
      float[] inputs = Fisher.uniformInputs(network.input(), 4, 1);
      float[] shuffled = new float[inputs.length];
      for (int i = 0; i < inputs.length; i++) {
        shuffled[i] = inputs[(i + size) % inputs.length];
      }
      NeuralNetwork permuted = Symmetries.permute(network, new Random(3));
      assertEquals(0, SampleNetworks.functionGap(network, permuted), 1e-12);
      GradientSet set = GradientSet.ofOutput(network, inputs);
      GradientSet moved = GradientSet.ofOutput(permuted, shuffled);
      assertArrayEquals(vector(size(attention), set), vector(size(attention), moved), 1e-6f);

      GradientModel model =
          GradientModel.gradMetaNet(
              Parameters.seeded(Device.SIMD, 1), size(attention), List.of(set), 1);
      List<float[]> results =
          SupervisedLoop.outputs(Device.SIMD, List.of(set, moved), 2, model::apply);
      NeuralNetwork expected =
          Symmetries.permute(network.withFlattened(results.get(0)), new Random(3));
      assertArrayEquals(expected.flattened(), results.get(1), 1e-6f);
      assertTrue(gap(results.get(0), results.get(1)) > 1e-4);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void itSeparatesSetsWhoseMeanGradientsAreEqual(boolean attention) {
    GradientSet narrow = hidden(3, 2, (neuron, row) -> row == 0 ? 1f : -1f);
    GradientSet wide = hidden(3, 2, (neuron, row) -> row == 0 ? 2f : -2f);
    assertArrayEquals(narrow.meanGradient(), wide.meanGradient());
    assertEquals(List.of(1f, 4f), List.of(narrow.meanSquare()[0], wide.meanSquare()[0]));
    assertTrue(gap(vector(size(attention), narrow), vector(size(attention), wide)) > 1e-4);
  }

  @Test
  void theReadoutTellsAtWhichInputAnOutputCame() {
    NeuralNetwork network = NetworkBuilder.mlp(new Random(1), Activation.TANH, 1, 3, 1);
    Parameters parameters = Parameters.seeded(Device.SIMD, 1);
    GradMetaNet model = new GradMetaNet(parameters, size(false), 2);
    InputReadout readout = new InputReadout(parameters.scope("readout"), 2, model.width());
    List<GradientSet> sets =
        List.of(
            GradientSet.ofOutput(network, new float[] {-1, 1}),
            GradientSet.ofOutput(network, new float[] {1, -1}));
    NeuronLayout layout = NeuronLayout.of(network);
    List<float[]> read =
        SupervisedLoop.outputs(
            Device.SIMD,
            sets,
            2,
            (tape, both) ->
                readout.apply(layout, model.rows(layout, FactorScales.none(2).apply(tape, both))));
    assertArrayEquals(vector(size(false), sets.get(0)), vector(size(false), sets.get(1)), 1e-6f);
    assertTrue(gap(read.get(0), read.get(1)) > 1e-2);
  }

  @Test
  void twoTrianglesLookLikeAHexagon() {
    GradientSet hexagon =
        hidden(6, 6, (v, edge) -> v.equals(edge) || v == (edge + 1) % 6 ? 1f : 0f);
    GradientSet triangles =
        hidden(6, 6, (v, edge) -> v.equals(edge) || v == edge / 3 * 3 + (edge + 1) % 3 ? 1f : 0f);
    assertTrue(gap(hexagon.values(), triangles.values()) > 0);
    assertArrayEquals(vector(size(false), hexagon), vector(size(false), triangles), 1e-6f);
  }
}
