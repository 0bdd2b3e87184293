package io.kindred.hashing;

import java.util.Arrays;

/**
 * The cost of matching a query's vectors one to one with a corpus item's: equation 1 of
 * "Exchangeability of GNN Representations with Applications to Graph Retrieval". The smaller set is
 * padded with zero vectors. Times are for n vectors of dimension D.
 */
public record TransportDistance(CoordinateCost cost) {
  /** The cost of the best matching, in O(n² D + n³). */
  public double exact(VectorSet query, VectorSet corpus) {
    int size = commonSize(query, corpus);
    return new LinearAssignment().solve(pairCosts(query, corpus, size), size, new int[size]);
  }

  /** The cost when each coordinate has its own matching: at most {@link #exact}; O(D n log n). */
  public double sorted(VectorSet query, VectorSet corpus) {
    int size = commonSize(query, corpus);
    double total = 0;
    for (int coordinate = 0; coordinate < query.dimension(); coordinate++) {
      float[] mine = sortedColumn(query, coordinate, size);
      float[] theirs = sortedColumn(corpus, coordinate, size);
      for (int rank = 0; rank < size; rank++) {
        total += cost.of(mine[rank] - theirs[rank]);
      }
    }
    return total;
  }

  /**
   * The cost of the soft matching that Sinkhorn's normalisation makes of {@code exp(-cost /
   * temperature)}, in O(n² (D + rounds)). It tends to {@link #exact} as the temperature falls and
   * the rounds grow.
   */
  public double sinkhorn(VectorSet query, VectorSet corpus, double temperature, int rounds) {
    if (!(temperature > 0) || rounds < 1) {
      throw new IllegalArgumentException(rounds + " rounds at the temperature " + temperature);
    }
    int size = commonSize(query, corpus);
    float[] costs = pairCosts(query, corpus, size);
    double[] logPlan = new double[costs.length];
    Arrays.setAll(logPlan, i -> -costs[i] / temperature);
    for (int round = 0; round < rounds; round++) {
      for (int row = 0; row < size; row++) {
        normalise(logPlan, row * size, 1, size);
      }
      for (int column = 0; column < size; column++) {
        normalise(logPlan, column, size, size);
      }
    }
    double total = 0;
    for (int i = 0; i < costs.length; i++) {
      total += Math.exp(logPlan[i]) * costs[i];
    }
    return total;
  }

  private static void normalise(double[] logs, int first, int stride, int count) {
    int end = first + count * stride;
    double largest = Double.NEGATIVE_INFINITY;
    for (int i = first; i < end; i += stride) {
      largest = Math.max(largest, logs[i]);
    }
    double sum = 0;
    for (int i = first; i < end; i += stride) {
      sum += Math.exp(logs[i] - largest);
    }
    double logSum = largest + Math.log(sum);
    for (int i = first; i < end; i += stride) {
      logs[i] -= logSum;
    }
  }

  private float[] pairCosts(VectorSet query, VectorSet corpus, int size) {
    // The cost as slopes of |x| and x, since a branch on the sign is mispredicted half the time.
    double even = (cost.deletion() + cost.insertion()) / 2;
    double odd = (cost.deletion() - cost.insertion()) / 2;
    int dimension = query.dimension();
    float[] mine = Arrays.copyOf(query.values(), size * dimension);
    float[] theirs = Arrays.copyOf(corpus.values(), size * dimension);
    float[] costs = new float[Math.multiplyExact(size, size)];
    for (int row = 0; row < size; row++) {
      for (int column = 0; column < size; column++) {
        float absolute = 0;
        float signed = 0;
        for (int d = 0; d < dimension; d++) {
          float difference = mine[row * dimension + d] - theirs[column * dimension + d];
          absolute += Math.abs(difference);
          signed += difference;
        }
        costs[row * size + column] = (float) (even * absolute + odd * signed);
      }
    }
    return costs;
  }

  private static float[] sortedColumn(VectorSet vectors, int coordinate, int size) {
    float[] column = new float[size];
    for (int vector = 0; vector < size; vector++) {
      column[vector] = vectors.padded(vector, coordinate);
    }
    Arrays.sort(column);
    return column;
  }

  private static int commonSize(VectorSet query, VectorSet corpus) {
    if (query.dimension() != corpus.dimension()) {
      throw new IllegalArgumentException(
          "dimensions " + query.dimension() + " and " + corpus.dimension());
    }
    return Math.max(query.size(), corpus.size());
  }
}
