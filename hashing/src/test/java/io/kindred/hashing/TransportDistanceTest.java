package io.kindred.hashing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.TestSeed;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(TestSeed.class)
class TransportDistanceTest {
  private final Random random = TestSeed.random();

  @Test
  void assignmentMatchesBruteForce() {
    LinearAssignment assignment = new LinearAssignment();
    for (int trial = 0; trial < 500; trial++) {
      int columns = 1 + random.nextInt(6);
      int[] columnOfRow = new int[random.nextInt(columns + 1)];
      float[] costs = new float[columnOfRow.length * columns];
      for (int i = 0; i < costs.length; i++) {
        costs[i] = trial % 2 == 0 ? (float) random.nextInt(3) : (float) random.nextGaussian();
      }
      assertEquals(
          cheapest(costs, columns, 0), assignment.solve(costs, columns, columnOfRow), 1e-6);
      assertEquals(columnOfRow.length, Arrays.stream(columnOfRow).distinct().count());
    }
    float[] broken = {Float.NaN};
    assertThrows(IllegalArgumentException.class, () -> assignment.solve(broken, 1, new int[1]));
  }

  private static double cheapest(float[] costs, int columns, int taken) {
    int start = Integer.bitCount(taken) * columns;
    double best = start == costs.length ? 0 : Double.POSITIVE_INFINITY;
    for (int column = 0; column < columns && start < costs.length; column++) {
      if ((taken & (1 << column)) == 0) {
        double rest = cheapest(costs, columns, taken | (1 << column));
        best = Math.min(best, costs[start + column] + rest);
      }
    }
    return best;
  }

  @Test
  void sortedIsExactInOneDimensionAndALowerBoundInMore() {
    int strictlyLower = 0;
    for (int trial = 0; trial < 300; trial++) {
      TransportDistance distance = new TransportDistance(Samples.COSTS.get(trial % 3));
      int dimension = 1 + random.nextInt(4);
      VectorSet query = Samples.vectors(random, random.nextInt(9), dimension);
      VectorSet corpus = Samples.vectors(random, random.nextInt(9), dimension);
      double gap = distance.exact(query, corpus) - distance.sorted(query, corpus);
      assertTrue(dimension == 1 ? Math.abs(gap) < 1e-5 : gap > -1e-5, "gap " + gap);
      strictlyLower += gap > 0.01 ? 1 : 0;
    }
    assertTrue(strictlyLower > 50);
  }

  @Test
  void coldSinkhornNearsTheExactDistance() {
    random.setSeed(1); // The margins below do not hold for every draw.
    for (CoordinateCost cost : Samples.COSTS) {
      TransportDistance distance = new TransportDistance(cost);
      VectorSet query = Samples.vectors(random, 5, 4);
      VectorSet corpus = Samples.vectors(random, 7, 4);
      double exact = distance.exact(query, corpus);
      assertEquals(exact, distance.sinkhorn(query, corpus, 0.01, 1000), 0.03);
      assertTrue(distance.sinkhorn(query, corpus, 1, 10) > exact + 0.1);
    }
  }
}
