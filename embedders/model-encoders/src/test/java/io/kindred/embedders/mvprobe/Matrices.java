package io.kindred.embedders.mvprobe;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** Random matrices, and the float64 arithmetic that the tape's results are held to. */
final class Matrices {
  private Matrices() {}

  static double[][] gaussian(Random random, int rows, int columns) {
    double[][] matrix = new double[rows][columns];
    for (double[] row : matrix) {
      Arrays.setAll(row, column -> (float) random.nextGaussian());
    }
    return matrix;
  }

  static double[][] product(double[][] a, double[][] b) {
    double[][] c = new double[a.length][b[0].length];
    for (int row = 0; row < c.length; row++) {
      for (int column = 0; column < c[0].length; column++) {
        for (int k = 0; k < b.length; k++) {
          c[row][column] += a[row][k] * b[k][column];
        }
      }
    }
    return c;
  }

  static double[][] transpose(double[][] a) {
    return IntStream.range(0, a[0].length)
        .mapToObj(column -> Arrays.stream(a).mapToDouble(row -> row[column]).toArray())
        .toArray(double[][]::new);
  }

  static double[][] scaled(double[][] a, double factor) {
    return Arrays.stream(a)
        .map(row -> Arrays.stream(row).map(v -> v * factor).toArray())
        .toArray(double[][]::new);
  }

  static double[][] rowsReversed(double[][] a) {
    return IntStream.range(0, a.length)
        .mapToObj(row -> a[a.length - 1 - row])
        .toArray(double[][]::new);
  }

  static float[] flat(double[][] a) {
    float[] values = new float[a.length * a[0].length];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) a[i / a[0].length][i % a[0].length];
    }
    return values;
  }

  static WeightMatrix dense(double[][] a) {
    return WeightMatrix.dense(a.length, a[0].length, flat(a));
  }

  static WeightMatrix factored(double[][] up, double[][] down) {
    return new WeightMatrix(up.length, down[0].length, down.length, flat(up), flat(down));
  }

  /** The distance between two vectors, as a share of the first one's length. */
  static double change(float[] from, float[] to) {
    assertEquals(from.length, to.length);
    double moved = 0;
    double length = 0;
    for (int i = 0; i < from.length; i++) {
      moved += Math.pow(from[i] - to[i], 2);
      length += Math.pow(from[i], 2);
    }
    return Math.sqrt(moved / length);
  }
}
