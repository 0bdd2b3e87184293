package io.kindred.hashing;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.TestSeed;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(TestSeed.class)
class FourierFeaturesTest {
  private final Random random = TestSeed.random();

  private static SortedCoordinates level(int level) {
    return new SortedCoordinates(1, new byte[] {(byte) level});
  }

  private static double product(FourierFeatures features, int query, int corpus) {
    return Vectors.dot(
        features.explicit(Side.QUERY).of(level(query), 0),
        features.explicit(Side.CORPUS).of(level(corpus), 0));
  }

  /** The filter, applied without any transform: the score averaged over an exponential delay. */
  private static double filteredScore(CoordinateCost cost, double x, double cutoff) {
    double sum = 0;
    for (int step = 0; step < 20_000; step++) {
      double delay = (step + 0.5) * 1e-4;
      double score = Math.max(cost.deletion(), cost.insertion()) - cost.of(x - delay);
      sum += Math.abs(x - delay) <= 1 ? cutoff * Math.exp(-cutoff * delay) * score * 1e-4 : 0;
    }
    return sum;
  }

  @ParameterizedTest
  @ValueSource(doubles = {5, 100})
  void theProductTendsToTheFilteredScore(double cutoff) {
    random.setSeed(3); // The margins below do not hold for every draw.
    RankPositions one = new RankPositions(1, 1);
    for (CoordinateCost cost : Samples.COSTS) {
      FourierFeatures few = FourierFeatures.draw(cost, one, 10, cutoff, random);
      FourierFeatures many = FourierFeatures.draw(cost, one, 30_000, cutoff, random);
      double errorOfFew = 0;
      double errorOfMany = 0;
      for (int query : new int[] {0, 30, 64, 127}) {
        double expected = filteredScore(cost, (query - 64) / 127.0, cutoff);
        errorOfFew += Math.abs(product(few, query, 64) - expected);
        errorOfMany += Math.abs(product(many, query, 64) - expected);
      }
      assertTrue(errorOfMany < 0.06 * cost.deletion(), cost + " is off by " + errorOfMany);
      assertTrue(errorOfMany < errorOfFew / 4);
    }
  }

  @Test
  void swappingTheRolesChangesAnAsymmetricScore() {
    random.setSeed(3); // The margins below do not hold for every draw.
    for (CoordinateCost cost : Samples.COSTS) {
      FourierFeatures features =
          FourierFeatures.draw(cost, new RankPositions(1, 1), 20_000, 100, random);
      double expected = (cost.deletion() - cost.insertion()) * 80 / 127;
      assertEquals(expected, product(features, 20, 100) - product(features, 100, 20), 0.08);
    }
  }

  @Test
  void normsDependOnNeitherItemNorSide() {
    FourierFeatures features = hinge();
    float[] first = features.explicit(Side.QUERY).of(level(5), 0);
    for (int size = 0; size < 20; size++) {
      float[] other = features.explicit(Side.CORPUS).of(Samples.sorted(random, size, 2), 1);
      assertEquals(Vectors.dot(first, first), Vectors.dot(other, other), 1e-4);
    }
  }

  @Test
  void theTableAgreesWithTheExplicitFeatures() {
    FourierFeatures features = hinge();
    AffineMap map =
        AffineMap.of(Samples.vectors(random, features.size(), 3).values(), new float[] {1, 2, 3});
    for (Side side : Side.values()) {
      FourierMap table = new FourierMap(features, side, map);
      for (int size = 0; size < 20; size++) {
        SortedCoordinates item = Samples.sorted(random, size, 2);
        float[] expected = map.apply(features.explicit(side).of(item, 1));
        assertArrayEquals(expected, Arrays.copyOfRange(table.apply(item), 3, 6), 1e-3f);
      }
    }
  }

  @Test
  void bitsCollideAtOneMinusTheAngleOverPi() {
    random.setSeed(3); // The margins below do not hold for every draw.
    FourierFeatures features = hinge();
    SortedCoordinates query = Samples.sorted(random, 12, 1);
    SortedCoordinates item = Samples.sorted(random, 7, 1);
    float[] mine = features.explicit(Side.QUERY).of(query, 0);
    float[] theirs = features.explicit(Side.CORPUS).of(item, 0);
    double angle = Math.acos(Vectors.dot(mine, theirs) / Vectors.dot(mine, mine));
    int equal = 0;
    for (int trial = 0; trial < 100; trial++) {
      CoordinateHasher hasher =
          CoordinateHasher.random(features, new CoordinateHasher.Tables(1, 10), random);
      equal +=
          Long.bitCount(~hasher.codes(query, Side.QUERY)[0] ^ hasher.codes(item, Side.CORPUS)[0]);
    }
    assertEquals(1 - angle / Math.PI, equal / 6400.0, 0.02);
  }

  private FourierFeatures hinge() {
    return FourierFeatures.draw(CoordinateCost.HINGE, new RankPositions(6, 2), 10, 100, random);
  }
}
