package io.kindred.embedders.lineage.matrix;

/**
 * Damps the dominant directions of a weight matrix. The task dictates those, so strangers trained
 * on it share them; the many weak directions hold the run's own randomness, which only kin share.
 */
public final class SpectralDamping {
  /** Squared singular values above this multiple of their mean are turned down. */
  private static final double KNEE = 2;

  private SpectralDamping() {}

  /** Maps each singular value s to {@code s / (s * s + knee)}, by one Cholesky solve. */
  public static float[][] flatten(float[][] matrix) {
    if (matrix.length > matrix[0].length) {
      return Matrices.transpose(flatten(Matrices.transpose(matrix)));
    }
    int size = matrix.length;
    float[][] gram = Matrices.multiply(matrix, Matrices.transpose(matrix));
    float knee = (float) (KNEE * Matrices.dot(matrix, matrix) / size) + Float.MIN_NORMAL;
    float[][] solved = new float[size][];
    float[] pivots = new float[size];
    float[] weights = new float[size];
    // Row by row, gram becomes the upper factor U, and solved the solution of U' x = matrix.
    for (int i = 0; i < size; i++) {
      for (int k = 0; k < i; k++) {
        weights[k] = -gram[k][i];
      }
      gram[i][i] += knee;
      Matrices.addCombination(gram[i], weights, gram, i);
      pivots[i] = (float) (1 / Math.sqrt(gram[i][i]));
      Matrices.scale(gram[i], pivots[i]);
      solved[i] = matrix[i].clone();
      Matrices.addCombination(solved[i], weights, solved, i);
      Matrices.scale(solved[i], pivots[i]);
    }
    float[][] lastFirst = new float[size][];
    for (int done = 0; done < size; done++) {
      int i = size - 1 - done;
      for (int k = 0; k < done; k++) {
        weights[k] = -gram[i][size - 1 - k];
      }
      Matrices.addCombination(solved[i], weights, lastFirst, done);
      Matrices.scale(solved[i], pivots[i]);
      lastFirst[done] = solved[i];
    }
    return solved;
  }

  /** How many directions share the matrix's energy: the participation ratio of its spectrum. */
  public static double effectiveRank(float[][] matrix) {
    float[][] transposed = Matrices.transpose(matrix);
    float[][] gram =
        matrix.length <= transposed.length
            ? Matrices.multiply(matrix, transposed)
            : Matrices.multiply(transposed, matrix);
    double energy = Matrices.dot(matrix, matrix);
    return energy == 0 ? 0 : energy * energy / Matrices.dot(gram, gram);
  }
}
