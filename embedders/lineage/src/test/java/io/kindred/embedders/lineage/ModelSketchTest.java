package io.kindred.embedders.lineage;

import static io.kindred.embedders.lineage.Models.assertVerdict;
import static io.kindred.embedders.lineage.Models.gaussian;
import static io.kindred.embedders.lineage.Models.sketch;
import static io.kindred.embedders.lineage.Models.tensor;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.ArrayTensor;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelSketchTest {
  private final Random random = new Random(3);

  @ParameterizedTest
  @CsvSource({"NaN, NaN", "Infinity, an infinite value", "-Infinity, an infinite value"})
  void refusesWeightsThatAreNotFinite(float bad, String named) {
    for (String name : List.of("fc.weight", "t7")) {
      ArrayTensor tensor = gaussian(name, random, 100, 100);
      tensor.values()[9001] = bad;
      String message = assertThrows(InputException.class, () -> sketch(tensor)).getMessage();
      assertTrue(
          message.startsWith(
              "model.bin: tensor '" + name + "' holds " + named + " at position 9001"),
          message);
    }
  }

  @Test
  void acceptsMasksAndObservers() {
    ModelSketch sketch =
        sketch(
            gaussian("fc.weight", random, 8, 8),
            tensor("attn.bias", i -> i / 8 >= i % 8 ? 0 : Double.NEGATIVE_INFINITY, 8, 8),
            tensor("alibi_mask", i -> i / 8 >= i % 8 ? -i : Double.NEGATIVE_INFINITY, 8, 8),
            tensor("masked_bias", i -> Double.NEGATIVE_INFINITY),
            tensor("observer.min_val", i -> Double.POSITIVE_INFINITY));
    assertEquals(5, sketch.tensors());
    assertEquals(3 * 64 + 2, sketch.parameters());
  }

  @Test
  void refusesAModelWithoutWeights() {
    assertEquals(
        "model.bin: holds no weights, so it has no lineage",
        assertThrows(InputException.class, () -> sketch()).getMessage());
  }

  @Test
  void digestNoticesAnyChangedOrMovedValue() {
    ArrayTensor kernel = gaussian("kernel", random, 5, 4, 3, 3);
    Set<String> digests = new HashSet<>(Set.of(sketch(kernel).digest()));
    float[] values = kernel.values();
    for (int at = 1; at < values.length; at += 7) {
      int chosen = at;
      digests.add(
          sketch(tensor("k", i -> i == chosen ? Math.nextUp(values[i]) : values[i], 5, 4, 3, 3))
              .digest());
      digests.add(
          sketch(tensor("k", i -> values[i == chosen ? 0 : i == 0 ? chosen : i], 5, 4, 3, 3))
              .digest());
    }
    assertEquals(1 + 2 * 26, digests.size());
  }

  @Test
  void digestCountsTiedWeightsOnce() {
    ArrayTensor embedding = gaussian("embedding", random, 30, 8);
    ArrayTensor head = new ArrayTensor("head", embedding.shape(), embedding.values());
    assertEquals(sketch(embedding).digest(), sketch(embedding, head).digest());
  }

  @Test
  void anyShapesAndSizesCanBeSketchedAndCompared() {
    long[] sides = {1, 1, 2, 3, 5, 9, 40};
    double[] scales = {0, 1e-42, 1e-20, 1, 1, 1, 1e20, 5e37};
    ModelSketch previous = sketch(gaussian("t", random, 9, 5));
    for (int trial = 0; trial < 150; trial++) {
      ArrayTensor[] tensors = new ArrayTensor[1 + random.nextInt(3)];
      for (int t = 0; t < tensors.length; t++) {
        long[] shape =
            random.ints(random.nextInt(5), 0, sides.length).mapToLong(i -> sides[i]).toArray();
        double scale = scales[random.nextInt(scales.length)];
        double density = random.nextBoolean() ? 1 : 0.1;
        tensors[t] =
            tensor(
                "t" + t,
                i -> random.nextDouble() < density ? scale * random.nextGaussian() : 0,
                shape);
      }
      ModelSketch sketch = ModelSketch.fromBytes(sketch(tensors).toBytes());
      assertVerdict(Verdict.IDENTICAL, Lineage.compare(sketch, sketch(tensors)));
      assertFalse(Lineage.compare(sketch, previous).verdict() == Verdict.RELATED, "trial " + trial);
      double distance = LineageCodes.of(sketch).distanceTo(LineageCodes.of(previous));
      assertTrue(distance >= 0 && distance <= 1, "trial " + trial);
      previous = sketch;
    }
  }
}
