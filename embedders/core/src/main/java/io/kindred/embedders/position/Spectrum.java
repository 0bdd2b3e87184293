package io.kindred.embedders.position;

import java.util.Arrays;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;

/**
 * Eigenpairs of a symmetric matrix that has no negative eigenvalue, the lowest first.
 *
 * @param vectors {@code [k][row]}, of length 1
 */
record Spectrum(double[] values, double[][] vectors) {
  /** Rounding leaves a zero eigenvalue below this; a path of 100,000 nodes has none so small. */
  private static final double ZERO = 1e-10;

  /** All of them, in O(rows³) time. The matrix is overwritten. */
  static Spectrum of(double[][] matrix) {
    int rows = matrix.length;
    Spectrum spectrum = new Spectrum(new double[rows], new double[rows][]);
    if (rows == 0) {
      return spectrum;
    }
    // The solver's test of convergence is relative, and may never pass at an eigenvalue of 0.
    for (int row = 0; row < rows; row++) {
      matrix[row][row]++;
    }
    EigenDecomposition solved = new EigenDecomposition(new Array2DRowRealMatrix(matrix, false));
    for (int k = 0; k < rows; k++) {
      double value = solved.getRealEigenvalue(rows - 1 - k) - 1;
      spectrum.values[k] = value < ZERO ? 0 : value;
      spectrum.vectors[k] = solved.getEigenvector(rows - 1 - k).toArray();
    }
    return spectrum;
  }

  int zeros() {
    return (int) Arrays.stream(values).filter(value -> value == 0).count();
  }
}
