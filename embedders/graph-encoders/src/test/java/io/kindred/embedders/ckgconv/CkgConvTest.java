package io.kindred.embedders.ckgconv;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.graph.GraphModel;
import io.kindred.embedders.graph.Specimen;
import io.kindred.embedders.graph.TestGraphs;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.position.Adjacency;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CkgConvTest {
  private static final Graph KITE =
      Specimen.graph("abcabca", 0, 1, 1, 2, 2, 0, 2, 3, 3, 4, 4, 5, 5, 6);
  private static final float[] SIGNAL = {1, -2, 0.5f, 3, -1, 2, 0.25f};
  private static final String LINEAR = "width=1 kernel-blocks=0 batch-norm=false canonical=false";

  private static Specimen ckgcn(String options) {
    return Specimen.of(new CkgConv(), options);
  }

  /** One convolution of the signal under the kernel {@code weights · P + bias}. */
  private static float[] convolve(String scaler, float[] weights, float bias) {
    int order = weights.length;
    GraphModel model =
        ckgcn(LINEAR + " order=%d kernel-width=%d degree-scaler=%s".formatted(order, order, scaler))
            .model();
    Parameters parameters = Parameters.seeded(Device.SIMD, 1);
    DepthwiseConvolution convolution = new DepthwiseConvolution(parameters, model.options());
    for (Parameter each : parameters.all()) {
      float[] values = new float[each.size()];
      Arrays.fill(
          values, each.name().endsWith("bias") ? bias : each.name().equals("theta1") ? 0 : 1);
      each.assign(each.name().endsWith("weight") ? weights : values);
    }
    GraphModel.Prepared kite = model.prepare(KITE);
    Support support = (Support) kite.own();
    try (Tape tape = Tape.inference(Device.SIMD)) {
      Tensor pairs = tape.constant(support.coordinates(), support.pairs().count(), order);
      return convolution
          .apply(
              tape.constant(SIGNAL, SIGNAL.length, 1),
              new DepthwiseConvolution.Domain(kite.input().batch(), support, pairs))
          .toFloats();
    }
  }

  /**
   * {@code Σ weights[k] A^k x}, for the adjacency matrix over powers of its row and column degree.
   */
  private static float[] polynomial(float[] weights, double rowPower) {
    Adjacency graph = Adjacency.of(KITE);
    float[] sum = new float[SIGNAL.length];
    float[] power = SIGNAL;
    for (float weight : weights) {
      float[] next = new float[sum.length];
      for (int i = 0; i < sum.length; i++) {
        sum[i] += weight * power[i];
        for (int j : graph.neighbours(i)) {
          next[i] +=
              (float)
                  (power[j]
                      / Math.pow(graph.degree(i), rowPower)
                      / Math.pow(graph.degree(j), 1 - rowPower));
        }
      }
      power = next;
    }
    return sum;
  }

  @Test
  void eachRowOfEachSliceOfTheCoordinatesSumsToTheNodes() {
    Support support = (Support) ckgcn("order=3").model().prepare(KITE).own();
    try (Tape tape = Tape.inference(Device.SIMD)) {
      for (float sum : tape.constant(support.coordinates(), 7, 7, 3).sum(1).toFloats()) {
        assertEquals(7, sum, 1e-5);
      }
    }
  }

  @Test
  void ofOrderOneItIsALayerOfASetNetwork() {
    float[] result = convolve("none", new float[] {2}, 0.7f);
    for (int node = 0; node < SIGNAL.length; node++) {
      assertEquals(2 * SIGNAL[node] + 0.7 * 3.75 / 7, result[node], 1e-5);
    }
  }

  @Test
  void aLinearKernelIsAPolynomialFilter() {
    float[] weights = {0.5f, -1, 2, 0.25f};
    assertArrayEquals(polynomial(weights, 1), convolve("none", weights, 0), 1e-5f);
    assertArrayEquals(polynomial(weights, 0.5), convolve("coordinates", weights, 0), 1e-5f);
  }

  @Test
  void theOutputScalerRestoresTheDegree() {
    float[] scaled = convolve("output", new float[] {1}, 0);
    assertEquals(Math.sqrt(3) * SIGNAL[2], scaled[2], 1e-5);
    assertEquals(SIGNAL[6], scaled[6], 1e-5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"order=1", "order=3", "order=3 kernel=softplus"})
  void theSparseFormEqualsTheDenseOne(String options) {
    Specimen sparse = ckgcn(options + " sparse=true");
    assertTrue(((Support) sparse.model().prepare(KITE).own()).pairs().count() < 49);
    // The long path has enough pairs for the dense kernel to work in chunks.
    for (Graph graph : List.of(KITE, Specimen.path("abc".repeat(22)))) {
      assertEquals(0, Specimen.gap(ckgcn(options).readout(graph), sparse.readout(graph)), 1e-5);
    }
  }

  @Test
  void aRadiusOfTheDiameterIsGlobalSupport() {
    float[] global = ckgcn("").readout(KITE);
    assertArrayEquals(global, ckgcn("hops=5").readout(KITE));
    assertTrue(Specimen.gap(global, ckgcn("hops=4").readout(KITE)) > 1e-4);
  }

  @Test
  void withoutRescalingALocalKernelIgnoresTheRestOfTheGraph() {
    Specimen local = ckgcn("hops=1 order=3 layers=1 rescale=false");
    assertArrayEquals(
        local.states(Specimen.path("abca"))[0], local.states(Specimen.path("abcbbac"))[0], 1e-6f);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "order=4",
        "coordinates=shortest-path",
        "coordinates=resistance",
        "coordinates=returns"
      })
  void itTellsASixCycleFromTwoTriangles(String options) {
    ckgcn(options).assertSeparates(TestGraphs.cycles(6), TestGraphs.cycles(3, 3));
  }

  @Test
  void itConfusesTheRooksGraphWithTheShrikhandeGraph() {
    ckgcn("").assertConfuses(onTorus(0, 1, 0, 2, 1, 0, 2, 0), onTorus(0, 1, 1, 0, 1, 1));
  }

  /** Joins each cell of a 4 by 4 torus to those at these offsets of row and column. */
  private static Graph onTorus(int... offsets) {
    IntStream.Builder ends = IntStream.builder();
    for (int cell = 0; cell < 16; cell++) {
      for (int i = 0; i < offsets.length; i += 2) {
        ends.add(cell).add((cell / 4 + offsets[i]) % 4 * 4 + (cell + offsets[i + 1]) % 4);
      }
    }
    return Specimen.graph("a".repeat(16), ends.build().toArray());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "kernel=softmax",
        "kernel=softplus sparse=true order=3",
        "degree-scaler=coordinates kernel-blocks=2 mlp-dropout=0.2"
      })
  void theVariantsHaveTrueGradients(String options) {
    ckgcn("width=4 kernel-width=4 layers=1 " + options).checkGradients();
  }

  @Test
  void itRefusesWhatItCannotDo() {
    assertThrows(KindredException.class, () -> ckgcn("sparse=true hops=2"));
    int[] spokes = IntStream.range(1, 600).flatMap(leaf -> IntStream.of(0, leaf)).toArray();
    Graph star = Specimen.graph("a".repeat(600), spokes);
    GraphModel local = ckgcn("hops=2 canonical=false").model();
    assertEquals(
        "it has more than 262144 pairs of nodes within the kernel's reach",
        assertThrows(KindredException.class, () -> local.prepare(star)).getMessage());
  }
}
