package io.kindred.embedders.lineage.matrix;

/** Matrices as arrays of rows. The inner loops have a form that the compiler vectorises. */
public final class Matrices {
  private Matrices() {}

  public static float[][] multiply(float[][] left, float[][] right) {
    float[][] product = new float[left.length][right[0].length];
    for (int i = 0; i < left.length; i++) {
      addCombination(product[i], left[i], right, right.length);
    }
    return product;
  }

  /** Adds to {@code sum} the first {@code count} rows, each times its weight. */
  static void addCombination(float[] sum, float[] weights, float[][] rows, int count) {
    int k = 0;
    for (; k + 4 <= count; k += 4) {
      addFour(sum, weights, rows, k);
    }
    for (; k < count; k++) {
      float weight = weights[k];
      float[] row = rows[k];
      for (int j = 0; j < sum.length; j++) {
        sum[j] += weight * row[j];
      }
    }
  }

  private static void addFour(float[] sum, float[] weights, float[][] rows, int k) {
    float w0 = weights[k];
    float w1 = weights[k + 1];
    float w2 = weights[k + 2];
    float w3 = weights[k + 3];
    float[] r0 = rows[k];
    float[] r1 = rows[k + 1];
    float[] r2 = rows[k + 2];
    float[] r3 = rows[k + 3];
    for (int j = 0; j < sum.length; j++) {
      sum[j] += w0 * r0[j] + w1 * r1[j] + w2 * r2[j] + w3 * r3[j];
    }
  }

  public static float[][] transpose(float[][] matrix) {
    float[][] transposed = new float[matrix[0].length][matrix.length];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < transposed.length; j++) {
        transposed[j][i] = matrix[i][j];
      }
    }
    return transposed;
  }

  public static double dot(float[] left, float[] right) {
    double even = 0;
    double odd = left.length % 2 == 0 ? 0 : (double) left[left.length - 1] * right[left.length - 1];
    for (int i = 0; i + 1 < left.length; i += 2) {
      even += (double) left[i] * right[i];
      odd += (double) left[i + 1] * right[i + 1];
    }
    return even + odd;
  }

  public static double sum(float[] values) {
    // Independent partial sums keep the processor from waiting for each addition.
    double sum = 0;
    int i = 0;
    for (; i + 8 <= values.length; i += 8) {
      sum +=
          ((values[i] + values[i + 1]) + (values[i + 2] + values[i + 3]))
              + ((values[i + 4] + values[i + 5]) + (values[i + 6] + values[i + 7]));
    }
    for (; i < values.length; i++) {
      sum += values[i];
    }
    return sum;
  }

  public static double dot(double[] left, double[] right) {
    double sum = 0;
    int i = 0;
    for (; i + 4 <= left.length; i += 4) {
      sum +=
          (left[i] * right[i] + left[i + 1] * right[i + 1])
              + (left[i + 2] * right[i + 2] + left[i + 3] * right[i + 3]);
    }
    for (; i < left.length; i++) {
      sum += left[i] * right[i];
    }
    return sum;
  }

  /** The sum of the products of corresponding entries. */
  public static double dot(float[][] left, float[][] right) {
    double sum = 0;
    for (int i = 0; i < left.length; i++) {
      sum += dot(left[i], right[i]);
    }
    return sum;
  }

  /** The Euclidean distance. */
  public static double distance(double[] left, double[] right) {
    double sum = 0;
    for (int i = 0; i < left.length; i++) {
      sum += (left[i] - right[i]) * (left[i] - right[i]);
    }
    return Math.sqrt(sum);
  }

  /** Adds a multiple of the term to the sum. */
  public static void add(double[] sum, double[] term, double factor) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * term[i];
    }
  }

  /** The cosine of two matrices as vectors; 0 if either is all zeros. */
  public static double cosine(float[][] left, float[][] right) {
    double norms = Math.sqrt(dot(left, left) * dot(right, right));
    return norms == 0 ? 0 : dot(left, right) / norms;
  }

  /** Scales each row to length 1, in place. */
  public static float[][] normaliseRows(float[][] matrix) {
    for (float[] row : matrix) {
      double norm = Math.sqrt(dot(row, row));
      scale(row, norm == 0 ? 0 : (float) (1 / norm));
    }
    return matrix;
  }

  public static void scale(float[] row, float factor) {
    for (int i = 0; i < row.length; i++) {
      row[i] *= factor;
    }
  }

  /** Subtracts a row's mean from it, in place. */
  public static void centre(float[] row) {
    double sum = 0;
    for (float value : row) {
      sum += value;
    }
    float mean = (float) (sum / row.length);
    for (int i = 0; i < row.length; i++) {
      row[i] -= mean;
    }
  }
}
