package io.kindred.embedders.tensor;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.kindred.storage.KindredException;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Pins what operations compute; the contract test only shows that gradients suit the values. */
class TensorTest {
  @ParameterizedTest
  @EnumSource
  void functionsMatchTheirDefinitionsEvenFarOut(Device device) {
    float[] inputs = {-200, -30, -2.5f, -0.1f, 0, 0.3f, 4, 30, 200};
    try (Tape tape = Tape.inference(device)) {
      Tensor x = tape.constant(inputs, inputs.length);
      float[] sigmoid = x.sigmoid().toFloats();
      float[] tanh = x.tanh().toFloats();
      float[] softplus = x.softplus().toFloats();
      float[] gelu = x.gelu().toFloats();
      for (int i = 0; i < inputs.length; i++) {
        double v = inputs[i];
        double inner = Math.sqrt(2 / Math.PI) * (v + 0.044715 * v * v * v);
        assertEquals(1 / (1 + Math.exp(-v)), sigmoid[i], 1e-6);
        assertEquals(Math.tanh(v), tanh[i], 1e-6);
        assertEquals(Math.log1p(Math.exp(v)), softplus[i], 1e-6);
        assertEquals(v * (1 + Math.tanh(inner)) / 2, gelu[i], 1e-5);
      }
      assertEquals(200, x.logSumExp(0).item(), 1e-4);
      assertValues(tape.constant(new float[] {-1e9f, 7, 7}, 3).softmax(0), 0, 0.5f, 0.5f);
    }
  }

  @ParameterizedTest
  @EnumSource
  void rearrangesAndMultiplies(Device device) {
    try (Tape tape = Tape.inference(device)) {
      Tensor x = tape.constant(new float[] {1, 2, 3, 4, 5, 6}, 2, 3);
      assertValues(x.transpose(), 1, 4, 2, 5, 3, 6);
      assertValues(x.matmulTransposed(x), 14, 32, 32, 77);
      assertValues(x.slice(1, 1, 3), 2, 3, 5, 6);
      assertValues(x.sub(x.mean(1).unsqueeze(1)), -1, 0, 1, -1, 0, 1);
      assertValues(x.neg().segmentMax(new int[] {1, 1}, 2), 0, 0, 0, -1, -2, -3);
      assertValues(x.segmentMean(new int[] {0, 0}, 1), 2.5f, 3.5f, 4.5f);
      assertValues(x.dropout(0.5f), 1, 2, 3, 4, 5, 6);
    }
  }

  @ParameterizedTest
  @EnumSource
  void sortKeepsPaddingLastAndTiesInOrder(Device device) {
    try (Tape tape = Tape.training(device, new Random(1))) {
      Tensor rows = tape.variable(new float[] {0, 2, 0, 2, -3, -1}, 6, 1);
      int[] sizes = {4, 2};
      Tensor sorted = rows.padSets(sizes, 4).sortColumns(sizes);
      assertValues(sorted, 2, 2, 0, 0, -1, -3, 0, 0);
      tape.backward(sorted.mul(tape.constant(new float[] {1, 2, 3, 4, 5, 6, 7, 8}, 2, 4, 1)).sum());
      assertValues(rows.gradient().orElseThrow(), 3, 1, 4, 2, 6, 5);
    }
  }

  @ParameterizedTest
  @EnumSource
  void anInnerTapeLeavesTheOuterOnesValuesAlone(Device device) {
    try (Tape outer = Tape.inference(device)) {
      Tensor kept = outer.full(3, 2);
      try (Tape inner = Tape.inference(device)) {
        assertValues(inner.full(5, 2), 5, 5);
        assertThrows(IllegalStateException.class, kept::neg);
      }
      assertValues(kept.add(1), 4, 4);
    }
  }

  @Test
  void refusesMisuse() {
    Tensor escaped;
    try (Tape tape = Tape.inference(Device.SIMD)) {
      Tensor x = tape.zeros(2, 3);
      escaped = x;
      assertEquals(
          "cannot broadcast [2, 3] and [2]",
          assertThrows(IllegalArgumentException.class, () -> x.add(tape.zeros(2))).getMessage());
      assertThrows(IllegalArgumentException.class, () -> x.matmul(x));
      assertThrows(IllegalArgumentException.class, () -> x.reshape(4, -1));
      assertThrows(IndexOutOfBoundsException.class, () -> x.gather(new int[] {2}));
      assertThrows(IllegalStateException.class, () -> tape.backward(x.sum()));
    }
    assertThrows(IllegalStateException.class, escaped::toFloats);
  }

  @Test
  void saysHowToGetAnAbsentGpu() {
    assumeTrue(!Device.hasGpu(), "skipped: this machine has a GPU");
    KindredException absent =
        assertThrows(KindredException.class, () -> Device.select("gpu", Device.Workload.DENSE));
    assertTrue(String.valueOf(absent.getMessage()).endsWith("or use --backend auto."));
    assertTrue(Device.describeHardware().startsWith("CPU: "));
  }

  @Test
  void selectsDevicesByName() {
    assertEquals(Device.SIMD, Device.select("auto", Device.Workload.SMALL_GRAPHS));
    assertEquals(Device.ND4J, Device.select("auto", Device.Workload.DENSE));
    assertEquals(Device.SIMD, Device.select("simd", Device.Workload.DENSE));
    assertEquals(
        "There is no back end named 'tpu'; choose auto, simd, nd4j or gpu.",
        assertThrows(KindredException.class, () -> Device.select("tpu", Device.Workload.DENSE))
            .getMessage());
  }

  private static void assertValues(Tensor actual, float... expected) {
    assertArrayEquals(expected, actual.toFloats(), 1e-5f);
  }
}
