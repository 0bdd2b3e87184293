package io.kindred.embedders.nfn;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PooledNormTest {
  private static final float MEAN = 5;
  private static final float DEVIATION = 0.05f;

  /** A few steps must do, though the mean is a hundred deviations from where it starts. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 8})
  void itFindsASmallSpreadFromBatchesOfAnySize(int batch) {
    PooledNorm norm = new PooledNorm(Parameters.seeded(Device.SIMD, 1), 1);
    int drawn = 0;
    for (int step = 0; step < 20; step++) {
      float[] values = new float[batch];
      for (int row = 0; row < batch; row++) {
        values[row] = MEAN + (drawn++ % 2 == 0 ? DEVIATION : -DEVIATION);
      }
      try (Tape tape = Tape.training(Device.SIMD, new Random(1))) {
        assertTrue(norm.apply(tape.constant(values, batch, 1)).abs().max(0).item() < 2);
      }
    }
    try (Tape tape = Tape.inference(Device.SIMD)) {
      Tensor unseen = tape.constant(new float[] {MEAN, MEAN + 2 * DEVIATION}, 2, 1);
      assertArrayEquals(new float[] {0, 2}, norm.apply(unseen).toFloats(), 0.1f);
    }
  }

  @Test
  void calibrationTakesTheWholeSamplesFigures() {
    PooledNorm norm = new PooledNorm(Parameters.seeded(Device.SIMD, 1), 1);
    float[] low = {3};
    float[] high = {7};
    norm.calibrate(List.of(List.of(low, low), List.of(high), List.of(high)), Tape::rows);
    try (Tape tape = Tape.inference(Device.SIMD)) {
      assertEquals(3, norm.apply(tape.full(11, 1, 1)).item(), 1e-4);
    }
  }
}
