package io.kindred.embedders.nn;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.storage.KindredException;
import io.kindred.storage.checkpoint.ArrayTensor;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TrainingTest {
  @Test
  void bothBackEndsGiveTheSameFallingLosses() {
    float[] simd = new TinyGnn(Parameters.seeded(Device.SIMD, 1)).train(20);
    float[] nd4j = new TinyGnn(Parameters.seeded(Device.ND4J, 1)).train(20);
    assertArrayEquals(simd, nd4j, 1e-4f);
    assertTrue(simd[19] < simd[0] / 10, Arrays.toString(simd));
  }

  @Test
  void weightsMoveBetweenBackEndsAndServeManyThreads() {
    Parameters trained = Parameters.seeded(Device.ND4J, 1);
    TinyGnn model = new TinyGnn(trained);
    List<ArrayTensor> untrained = trained.export();
    float before = model.evaluate();
    model.train(3);
    TinyGnn loaded = new TinyGnn(Parameters.load(Device.SIMD, trained.export()));
    float expected = loaded.evaluate();
    assertEquals(model.evaluate(), expected, 1e-5);
    assertNotEquals(before, expected);
    assertTrue(IntStream.range(0, 200).parallel().allMatch(i -> loaded.evaluate() == expected));
    trained.restore(untrained);
    assertEquals(before, model.evaluate());
  }

  @Test
  void refusesWeightsOfAnotherShape() {
    Parameters saved = Parameters.seeded(Device.SIMD, 1);
    saved.declare("weight", Initializer.ZEROS, 2, 3);
    Parameters loaded = Parameters.load(Device.SIMD, saved.export());
    assertEquals(
        "The stored weights give 'weight' the shape [2, 3], but the model needs [3, 2].",
        assertThrows(KindredException.class, () -> new Linear(loaded, 3, 2)).getMessage());
  }

  @ParameterizedTest
  @EnumSource
  void adamFollowsItsDefinition(Device device) {
    Parameters parameters = Parameters.seeded(device, 1);
    Parameter weight = parameters.declare("w", Initializer.constant(2), 1);
    Adam adam =
        new Adam(parameters, Adam.Settings.of(0.5).withClipNorm(3).withDecay(0.1).withPenalty(0.2));
    double w = 2;
    double mean = 0;
    double square = 0;
    for (int step = 1; step <= 3; step++) {
      try (Tape tape = Tape.training(device, new Random(1))) {
        adam.step(tape.of(weight).square().sum());
      }
      double g = Math.min(2 * w, 3) + 0.2 * w;
      mean = 0.9 * mean + 0.1 * g;
      square = 0.999 * square + 0.001 * g * g;
      double root = Math.sqrt(square / (1 - Math.pow(0.999, step)));
      w = w * (1 - 0.5 * 0.1) - 0.5 * mean / (1 - Math.pow(0.9, step)) / root;
      assertEquals(w, weight.toFloats()[0], 1e-4);
    }
  }
}
