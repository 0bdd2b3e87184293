package io.kindred.hashing;

/** Arithmetic on {@code float[]}, in place where it returns nothing. */
public final class Vectors {
  private Vectors() {}

  /** Scales to length 1. The zero vector stays as it is. */
  public static void normalise(float[] vector) {
    double length = Math.sqrt(dot(vector, vector));
    if (length > 1e-15) {
      scale(vector, (float) (1 / length));
    }
  }

  static double dot(float[] left, float[] right) {
    double sum = 0;
    for (int i = 0; i < left.length; i++) {
      sum += (double) left[i] * right[i];
    }
    return sum;
  }

  static void scale(float[] vector, float factor) {
    for (int i = 0; i < vector.length; i++) {
      vector[i] *= factor;
    }
  }

  static void addScaled(float[] sum, float factor, float[] addend) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * addend[i];
    }
  }

  static float[] mean(float[][] rows) {
    float[] mean = new float[rows[0].length];
    for (float[] row : rows) {
      addScaled(mean, 1f / rows.length, row);
    }
    return mean;
  }

  static float[][] transpose(float[][] rows) {
    float[][] columns = new float[rows[0].length][rows.length];
    for (int row = 0; row < rows.length; row++) {
      for (int column = 0; column < columns.length; column++) {
        columns[column][row] = rows[row][column];
      }
    }
    return columns;
  }
}
