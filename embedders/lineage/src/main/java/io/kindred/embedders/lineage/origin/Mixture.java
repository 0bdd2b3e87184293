package io.kindred.embedders.lineage.origin;

import io.kindred.embedders.lineage.matrix.Matrices;
import io.kindred.embedders.lineage.sketch.Precision;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The least-squares fit of a model by a weighted mean of others. Each matrix is fitted by itself,
 * since merges often vary the weights with depth.
 *
 * @param shares the mean weight of each parent; they add up to 1
 * @param residual the squared distance that the fit leaves
 * @param apart what it would leave if the parents had gone their own ways from the model, at most
 *     the squared distance to the nearest
 * @param rounding the part of either that the models' precision explains
 */
record Mixture(int[] parents, double[] shares, double residual, double apart, double rounding) {
  static Mixture fit(Differences differences, int model, int... parents) {
    double[] shares = new double[parents.length];
    double residual = 0;
    double apart = 0;
    double rounding = 0;
    for (double[][] gram : differences.from(model, parents)) {
      double spread = IntStream.range(0, gram.length).mapToDouble(i -> gram[i][i]).sum();
      if (spread > 1e-12) {
        double[] weights = weights(gram, spread);
        Matrices.add(shares, weights, spread);
        rounding += squaredError(differences.precision(model));
        double separate = 0;
        double nearest = spread;
        for (int i = 0; i < gram.length; i++) {
          residual += weights[i] * Matrices.dot(gram[i], weights);
          separate += weights[i] * weights[i] * gram[i][i];
          nearest = Math.min(nearest, gram[i][i]);
          rounding +=
              Math.min(1, weights[i] * weights[i])
                  * squaredError(differences.precision(parents[i]));
        }
        // Large weights that cancel would make any fit look good.
        apart += Math.min(separate, nearest);
      }
    }
    double total = Arrays.stream(shares).sum();
    return new Mixture(
        parents,
        Arrays.stream(shares).map(share -> share / total).toArray(),
        Math.max(0, residual),
        apart,
        rounding);
  }

  /**
   * The weights that add up to 1 and leave least: those proportional to the Gram matrix's inverse
   * times 1.
   */
  private static double[] weights(double[][] gram, double spread) {
    int size = gram.length;
    double[][] system = new double[size][];
    for (int i = 0; i < size; i++) {
      system[i] = Arrays.copyOf(gram[i], size + 1);
      // An exact merge makes the matrix singular.
      system[i][i] += 1e-7 * spread;
      system[i][size] = 1;
    }
    for (int pivot = 0; pivot < size; pivot++) {
      for (int i = 0; i < size; i++) {
        if (i != pivot) {
          Matrices.add(system[i], system[pivot], -system[i][pivot] / system[pivot][pivot]);
        }
      }
    }
    double[] weights =
        IntStream.range(0, size).mapToDouble(i -> system[i][size] / system[i][i]).toArray();
    double total = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / total).toArray();
  }

  /** The mean squared relative error of a stored value, that of the fold included. */
  static double squaredError(Precision precision) {
    return switch (precision) {
      case BFLOAT -> 3e-6;
      case HALF -> 5e-8;
      default -> 2e-9;
    };
  }

  /** Near 0 for a merge of these parents, and near 1 for their common base. */
  double unexplained() {
    return apart > 2 * rounding ? Math.max(0, residual - rounding) / (apart - rounding) : 1;
  }

  /**
   * Whether the model lies between the parents. A parent is a weighted sum of its merge and the
   * other parent too, but with a weight above 1.
   */
  boolean isBetween() {
    return Arrays.stream(shares)
            .allMatch(share -> share < 0.98 && share > -0.9 && Math.abs(share) >= 0.02)
        && Arrays.stream(shares).filter(share -> share < 0).count() <= 1;
  }
}
