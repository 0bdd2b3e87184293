package io.kindred.embedders.coed;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.graph.Untrained;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.graph.Graph;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PropagationTest {
  /** A triangle with a tail, and a node alone. */
  private static final FuzzyGraph GRAPH =
      new FuzzyGraph(
          5, new int[] {0, 0, 1, 2}, new int[] {1, 2, 2, 3}, new float[] {0.3f, 1.2f, 0.7f, 0.1f});

  /** {@code P_in} and {@code P_out}, row after row. */
  private static float[][] matrices(FuzzyGraph graph, Propagation.Form form) {
    float[] identity = new float[25];
    IntStream.range(0, 5).forEach(node -> identity[6 * node] = 1);
    try (Tape tape = Tape.inference(Device.SIMD)) {
      Propagation.Messages messages =
          new Propagation(graph, graph.angles(tape), form, false)
              .apply(tape.constant(identity, 5, 5));
      return new float[][] {messages.incoming().toFloats(), messages.outgoing().toFloats()};
    }
  }

  private static float[] transposed(float[] matrix, float sign) {
    float[] transposed = new float[25];
    IntStream.range(0, 25).forEach(i -> transposed[i] = sign * matrix[i % 5 * 5 + i / 5]);
    return transposed;
  }

  /** {@code D_in^-½ A D_out^-½} of arcs given as pairs of source and target. */
  private static float[] normalised(int... ends) {
    int[][] degrees = new int[2][5];
    IntStream.range(0, ends.length).forEach(i -> degrees[i % 2][ends[i]]++);
    float[] matrix = new float[25];
    for (int i = 0; i < ends.length; i += 2) {
      matrix[5 * ends[i + 1] + ends[i]] =
          (float) (1 / Math.sqrt(degrees[0][ends[i]] * degrees[1][ends[i + 1]]));
    }
    return matrix;
  }

  @ParameterizedTest
  @EnumSource(names = {"FUZZY", "SQUARED"})
  void outIsTheTransposeOfInAndTheExtremesAreGcnAndDirGnn(Propagation.Form form) {
    float[][] fuzzy = matrices(GRAPH, form);
    assertArrayEquals(transposed(fuzzy[0], 1), fuzzy[1], 1e-6f);

    float quarter = FuzzyGraph.UNDIRECTED;
    for (float[] matrix :
        matrices(GRAPH.withAngles(new float[] {quarter, quarter, quarter, quarter}), form)) {
      assertArrayEquals(normalised(0, 1, 1, 0, 0, 2, 2, 0, 1, 2, 2, 1, 2, 3, 3, 2), matrix, 1e-6f);
    }
    assertArrayEquals(
        normalised(0, 1, 0, 2, 1, 2, 3, 2),
        matrices(GRAPH.withAngles(new float[] {0, 0, 0, FuzzyGraph.REVERSED}), form)[0],
        1e-6f);
  }

  @Test
  void theMagneticLaplacianIsHermitian() {
    float[][] parts = matrices(GRAPH, Propagation.Form.MAGNETIC);

    assertArrayEquals(transposed(parts[0], 1), parts[0], 1e-6f);
    assertArrayEquals(transposed(parts[1], -1), parts[1], 1e-6f);
    assertTrue(parts[1][5] > 0.1);
  }

  @Test
  void aDegreeOfZeroHasAModestGradient() {
    try (Tape tape = Tape.training(Device.SIMD, new Random(1))) {
      Tensor angles = tape.variable(new float[] {0, 0, FuzzyGraph.REVERSED, 0}, 4, 1);
      Propagation propagation = new Propagation(GRAPH, angles, Propagation.Form.FUZZY, false);
      tape.backward(propagation.apply(tape.full(1, 5, 1)).incoming().square().sum());
      for (float gradient : angles.gradient().orElseThrow().toFloats()) {
        assertTrue(Math.abs(gradient) < 10, "" + gradient);
      }
    }
  }

  @Test
  void theLaplacianHasOrthonormalEigenvectorsWithEigenvaluesOnTheDiagonal() {
    List<FuzzySpectrum.Pair> pairs = FuzzySpectrum.leading(GRAPH, 9);

    assertEquals(5, pairs.size());
    for (FuzzySpectrum.Pair pair : pairs) {
      Complex[] vector = pair.vector();
      Complex[] residual = new Complex[5];
      Arrays.setAll(residual, node -> vector[node].multiply(new Complex(-pair.a(), -pair.a())));
      for (int edge = 0; edge < GRAPH.edgeCount(); edge++) {
        int source = GRAPH.sources()[edge];
        int target = GRAPH.targets()[edge];
        double cos = Math.cos(GRAPH.angles()[edge]);
        double sin = Math.sin(GRAPH.angles()[edge]);
        residual[target] = residual[target].add(vector[source].multiply(new Complex(cos, sin)));
        residual[source] = residual[source].add(vector[target].multiply(new Complex(sin, cos)));
      }
      assertTrue(Arrays.stream(residual).allMatch(entry -> entry.abs() < 1e-6));
      for (FuzzySpectrum.Pair other : pairs) {
        Complex product =
            IntStream.range(0, 5)
                .mapToObj(node -> vector[node].conjugate().multiply(other.vector()[node]))
                .reduce(Complex.ZERO, Complex::add);
        assertEquals(other.equals(pair) ? 1 : 0, product.abs(), 1e-9);
      }
    }
  }

  @Test
  void oppositeArcsAreOneUndirectedEdgeAndLoopsAreNone() {
    FuzzyGraph graph =
        FuzzyGraph.of(Untrained.graph(Graph.directed(), "____", 0, 1, 1, 0, 1, 2, 3, 2, 3, 3));

    assertArrayEquals(new float[] {FuzzyGraph.UNDIRECTED, 0, FuzzyGraph.REVERSED}, graph.angles());
    assertArrayEquals(GRAPH.angles(), FuzzyGraph.ofLabels(GRAPH.toGraph()).angles());
  }
}
