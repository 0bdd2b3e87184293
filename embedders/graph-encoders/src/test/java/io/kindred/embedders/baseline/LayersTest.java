package io.kindred.embedders.baseline;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.embedders.nn.BatchNorm;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Each layer against its formula, worked out by hand on the path 0-1-2 with states 1, 2 and 4. */
class LayersTest {
  private static final Neighbourhoods PATH =
      new Neighbourhoods(new int[] {0, 1, 1, 2}, new int[] {1, 0, 2, 1}, new int[4], 3);

  private final Parameters parameters = Parameters.seeded(Device.SIMD, 1);

  /** Sets every bias to 0 and every other weight to 1. */
  private float[] apply(MessageLayer layer) {
    for (Parameter weights : parameters.all()) {
      float[] values = new float[weights.size()];
      Arrays.fill(values, weights.name().endsWith("bias") ? 0 : 1);
      weights.assign(values);
    }
    try (Tape tape = Tape.inference(Device.SIMD)) {
      return layer.apply(tape.constant(new float[] {1, 2, 4}, 3, 1), PATH).toFloats();
    }
  }

  @Test
  void gcnScalesByBothDegrees() {
    float across = (float) (1 / Math.sqrt(6));
    assertArrayEquals(
        new float[] {0.5f + 2 * across, 2 / 3f + 5 * across, 2 + 2 * across},
        apply(new GcnLayer(parameters, 1)),
        1e-5f);
  }

  @Test
  void ginAddsEachEdgeToItsMessage() {
    assertArrayEquals(new float[] {2 + 3, 4 + 2 + 5, 8 + 3}, apply(new GinLayer(parameters, 1, 1)));
  }

  @Test
  void sageAddsTheNeighboursMean() {
    assertArrayEquals(new float[] {3, 4.5f, 6}, apply(new SageLayer(parameters, 1)));
  }

  @Test
  void gatWeighsANodeAndItsNeighbours() {
    double first = (Math.exp(1) + 2 * Math.exp(2)) / (Math.exp(1) + Math.exp(2));
    assertEquals(first, apply(new GatLayer(parameters, 1, 1))[0], 1e-5);
  }

  @Test
  void batchNormalisationFreezesItsStatisticsForInference() {
    BatchNorm norm = new BatchNorm(parameters, 1);
    for (int step = 0; step < 200; step++) {
      try (Tape tape = Tape.training(Device.SIMD, new Random(1))) {
        Tensor rows = tape.constant(new float[] {3, 7}, 2, 1);
        assertArrayEquals(new float[] {-1, 1}, norm.apply(rows).toFloats(), 1e-4f);
      }
    }
    try (Tape tape = Tape.inference(Device.SIMD)) {
      assertEquals(4 / Math.sqrt(8), norm.apply(tape.full(9, 1, 1)).item(), 1e-4);
    }
  }
}
