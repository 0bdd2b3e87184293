package io.kindred.embedders.nn;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FourierFeaturesTest {
  private final Parameters parameters = Parameters.seeded(Device.SIMD, 1);
  private final FourierFeatures lift = new FourierFeatures(parameters, 2, 3, 3);
  private final float[] frequencies = parameters.all().get(0).toFloats();

  @Test
  void givesTheSinesThenTheCosines() {
    try (Tape tape = Tape.inference(Device.SIMD)) {
      float[] lifted = lift.apply(tape.constant(new float[] {0.25f, -0.5f}, 1, 2)).toFloats();
      assertEquals(lift.width(), lifted.length);
      for (int k = 0; k < 3; k++) {
        double phase = 2 * Math.PI * (0.25 * frequencies[k] - 0.5 * frequencies[3 + k]);
        assertEquals(Math.sin(phase), lifted[k], 1e-5);
        assertEquals(Math.cos(phase), lifted[3 + k], 1e-5);
      }
    }
  }

  @Test
  void trainingReachesTheInputAndLeavesTheFrequencies() {
    Parameter gain = parameters.declare("gain", Initializer.constant(1), 1);
    Adam adam = new Adam(parameters, Adam.Settings.of(0.1).withDecay(0.1));
    try (Tape tape = Tape.training(Device.SIMD, new Random(1))) {
      Tensor x = tape.variable(new float[] {0.25f, -0.5f}, 1, 2);
      adam.step(lift.apply(x).mul(tape.of(gain)).sum());
      assertNotEquals(0f, x.gradient().orElseThrow().toFloats()[0]);
    }
    assertArrayEquals(frequencies, parameters.all().get(0).toFloats());
  }
}
