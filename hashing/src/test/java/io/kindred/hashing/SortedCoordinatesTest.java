package io.kindred.hashing;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import io.kindred.storage.TestSeed;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(TestSeed.class)
class SortedCoordinatesTest {
  private final Random random = TestSeed.random();

  @Test
  void bothKernelsMatchTheDefinitionAtEveryLength() {
    assertNotEquals(DistanceKernels.PLAIN, DistanceKernels.fastest());
    for (int trial = 0; trial < 1500; trial++) {
      int longest = trial % 50 == 0 ? 20_000 : 300;
      byte[] query = levels(random.nextInt(longest));
      byte[] item = levels(random.nextInt(longest));
      int offset = random.nextInt(3);
      byte[] stored = levels(offset + item.length + random.nextInt(3));
      System.arraycopy(item, 0, stored, offset, item.length);
      CoordinateCost cost = Samples.COSTS.get(trial % 3);
      double expected = 0;
      for (int i = 0; i < Math.max(query.length, item.length); i++) {
        expected += cost.of((i < query.length ? query[i] : 0) - (i < item.length ? item[i] : 0));
      }
      for (DistanceKernel kernel : List.of(DistanceKernels.PLAIN, DistanceKernels.fastest())) {
        assertEquals(expected, kernel.distance(query, stored, offset, item.length, cost));
      }
    }
  }

  @Test
  void theLargestLevelsDoNotOverflow() {
    for (int length = 1024; length < 17_000; length += 128) {
      byte[] full = new byte[length];
      Arrays.fill(full, (byte) 127);
      DistanceKernel kernel = DistanceKernels.fastest();
      assertEquals(
          127.0 * length, kernel.distance(full, new byte[length], 0, length, CoordinateCost.EQUAL));
    }
  }

  private byte[] levels(int length) {
    byte[] levels = new byte[length];
    for (int i = 0; i < length; i++) {
      levels[i] = (byte) random.nextInt(128);
    }
    return levels;
  }

  @Test
  void sortsEachCoordinateDownwardsAtEverySize() {
    for (int size = 0; size < 140; size++) {
      int dimension = 1 + random.nextInt(20);
      VectorSet vectors = Samples.vectors(random, size, dimension);
      byte[] levels = Quantiser.nonNegative(dimension, List.of()).sort(vectors).levels();
      for (int d = 0; d < dimension; d++) {
        float[] column = new float[size];
        for (int i = 0; i < size; i++) {
          column[i] = vectors.padded(i, d);
        }
        Arrays.sort(column);
        for (int rank = 0; rank < size; rank++) {
          assertEquals(column[size - 1 - rank] * 127, levels[rank * dimension + d], 0.501);
        }
      }
    }
  }

  @Test
  void signedVectorsKeepTheirDistance() {
    VectorSet first = VectorSet.of(new float[] {-3, 100, 0.5f});
    VectorSet second = VectorSet.of(new float[] {1, 102, -0.5f});
    Quantiser quantiser =
        Quantiser.fromFloats(Quantiser.signed(3, List.of(first, second)).toFloats());
    double levels = quantiser.sort(first).distanceTo(quantiser.sort(second), CoordinateCost.EQUAL);
    assertEquals(7, levels * quantiser.levelSize(), 0.1);
    float[] wild = {-1e30f, Float.POSITIVE_INFINITY, Float.NaN};
    assertArrayEquals(new byte[] {0, 127, 0}, quantiser.sort(VectorSet.of(wild)).levels());
  }
}
