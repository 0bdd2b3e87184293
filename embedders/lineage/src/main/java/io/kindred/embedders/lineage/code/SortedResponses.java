package io.kindred.embedders.lineage.code;

import io.kindred.embedders.lineage.matrix.Matrices;
import io.kindred.storage.SplitMix64;

/**
 * Turns a set of vectors into features that ignore their order, scales and signs. Each vector is
 * embedded as the sizes of its responses to fixed random probes, each coordinate is sorted, and the
 * sorted column is summed up by how heavy its tail is. The column's overall level is left out: it
 * follows the covariance of the vectors, which strangers trained on one task share.
 */
final class SortedResponses {
  /** The number of probes, and so of features. */
  static final int PROBES = 1024;

  private SortedResponses() {}

  /**
   * The features, with mean 0 and length 1.
   *
   * @param streams for each coordinate of the vectors, the seed of the probes' values there
   */
  static float[] features(float[][] vectors, long[] streams) {
    float[][] columns = Matrices.multiply(vectors, probes(streams));
    float[] energies = new float[PROBES];
    for (float[] responses : columns) {
      for (int probe = 0; probe < PROBES; probe++) {
        responses[probe] = Math.abs(responses[probe]);
        energies[probe] += responses[probe] * responses[probe];
      }
    }
    sortColumns(columns);
    // Weighing a rank by the cube of its usual value measures kurtosis, but robustly.
    float[] weights = new float[columns.length];
    for (int rank = 0; rank < weights.length; rank++) {
      double square = Matrices.dot(columns[rank], columns[rank]) / PROBES;
      weights[rank] = (float) (square * Math.sqrt(square));
    }
    float[][] features = Matrices.multiply(new float[][] {weights}, columns);
    for (int probe = 0; probe < PROBES; probe++) {
      features[0][probe] /= (float) Math.sqrt(energies[probe]) + Float.MIN_NORMAL;
    }
    Matrices.centre(features[0]);
    return Matrices.normaliseRows(features)[0];
  }

  /** About how many features are independent: they are quartic forms in this many dimensions. */
  static int freedom(int dimensions) {
    return (int) (1 / (1.0 / PROBES + 24 / Math.pow(dimensions + 1, 4)));
  }

  private static float[][] probes(long[] streams) {
    float[][] probes = new float[streams.length][PROBES];
    for (int i = 0; i < streams.length; i++) {
      for (int probe = 0; probe < PROBES; probe++) {
        probes[i][probe] = SplitMix64.bell(SplitMix64.at(streams[i], probe));
      }
    }
    return probes;
  }

  /** Batcher's merge exchange, whose comparisons are fixed and so sort all columns at once. */
  static void sortColumns(float[][] rows) {
    int top = Integer.highestOneBit(Math.max(1, rows.length - 1));
    for (int bit = top; bit > 0; bit >>= 1) {
      exchange(rows, bit, bit, 0);
      for (int span = top; span > bit; span >>= 1) {
        exchange(rows, span - bit, bit, bit);
      }
    }
  }

  private static void exchange(float[][] rows, int distance, int bit, int wanted) {
    for (int i = 0; i + distance < rows.length; i++) {
      if ((i & bit) == wanted) {
        order(rows[i], rows[i + distance]);
      }
    }
  }

  private static void order(float[] low, float[] high) {
    for (int i = 0; i < low.length; i++) {
      float smaller = Math.min(low[i], high[i]);
      high[i] = Math.max(low[i], high[i]);
      low[i] = smaller;
    }
  }
}
