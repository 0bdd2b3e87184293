package io.kindred.embedders.wire;

import io.kindred.embedders.nn.Initializer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Random;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/** How the matrix Ω, {@code [coordinates, angles]}, starts. */
enum Frequencies {
  ZERO,
  UNIFORM,
  ORTHOGONAL,
  /** RoPE's own: the angles take the coordinates in turn, at exponentially falling frequencies. */
  LADDER;

  private static final double BASE = 10_000;

  /** Draws one matrix, row by row. */
  Initializer initializer(int coordinates, int angles, double scale) {
    Deque<Double> rest = new ArrayDeque<>();
    return random -> {
      if (rest.isEmpty()) {
        Arrays.stream(matrix(coordinates, angles, random))
            .flatMapToDouble(Arrays::stream)
            .forEach(rest::add);
      }
      return (float) (scale * rest.remove());
    };
  }

  private double[][] matrix(int coordinates, int angles, Random random) {
    double[][] matrix = new double[coordinates][angles];
    for (int row = 0; row < coordinates; row++) {
      for (int angle = 0; angle < angles; angle++) {
        matrix[row][angle] =
            switch (this) {
              case ZERO -> 0;
              case UNIFORM -> 2 * random.nextDouble() - 1;
              case ORTHOGONAL -> random.nextGaussian();
              case LADDER ->
                  angle % coordinates == row ? Math.pow(BASE, (double) (row - angle) / angles) : 0;
            };
      }
    }
    return this == ORTHOGONAL ? nearestOrthogonal(matrix) : matrix;
  }

  private static double[][] nearestOrthogonal(double[][] matrix) {
    SingularValueDecomposition parts =
        new SingularValueDecomposition(new Array2DRowRealMatrix(matrix));
    return parts.getU().multiply(parts.getVT()).getData();
  }
}
