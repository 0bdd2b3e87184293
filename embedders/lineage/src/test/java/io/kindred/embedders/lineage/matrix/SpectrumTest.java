package io.kindred.embedders.lineage.matrix;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.junit.jupiter.api.Test;

class SpectrumTest {
  @Test
  void flatteningSolvesItsEquation() {
    Random random = new Random(1);
    float[][] matrix = new float[11][17];
    for (int i = 0; i < 11 * 17; i++) {
      matrix[i / 17][i % 17] = 1 + (float) random.nextGaussian();
    }
    float[][] gram = Matrices.multiply(matrix, Matrices.transpose(matrix));
    for (int i = 0; i < gram.length; i++) {
      gram[i][i] += (float) (2 * Matrices.dot(matrix, matrix) / gram.length);
    }
    float[][] restored = Matrices.multiply(gram, SpectralDamping.flatten(matrix));
    for (int i = 0; i < matrix.length; i++) {
      assertArrayEquals(matrix[i], restored[i], 1e-4f);
    }
  }

  @Test
  void effectiveRankCountsEqualDirections() {
    assertEquals(2, SpectralDamping.effectiveRank(new float[][] {{3, 0}, {0, -3}, {0, 0}}), 1e-6);
    assertEquals(1, SpectralDamping.effectiveRank(new float[][] {{1, 2, 3}, {2, 4, 6}}), 1e-6);
  }
}
