package io.kindred.eval.experiment.graphhash.protocol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.apache.commons.math3.util.MathArrays;

/**
 * One graph's embedding by many independently trained networks, and tests of whether its
 * coordinates are exchangeable.
 *
 * @param embeddings network by network; within one, node by node
 */
record Ensemble(int dimension, double[][] embeddings) {
  private static final int SHUFFLES = 199;
  private static final int PERMUTATIONS = 100;

  /** One coordinate of the first node, in every network. */
  double[] marginal(int coordinate) {
    return Arrays.stream(embeddings).mapToDouble(embedding -> embedding[coordinate]).toArray();
  }

  /** The largest Kolmogorov-Smirnov distance between two coordinates' marginals. */
  double largestMarginalGap() {
    KolmogorovSmirnovTest test = new KolmogorovSmirnovTest();
    double largest = 0;
    for (int first = 0; first < dimension; first++) {
      for (int second = 0; second < first; second++) {
        largest =
            Math.max(largest, test.kolmogorovSmirnovStatistic(marginal(first), marginal(second)));
      }
    }
    return largest;
  }

  /** How often shuffling each network's coordinates gives as large a gap: a permutation test. */
  double marginalPValue(Random random) {
    double observed = largestMarginalGap();
    int asLarge = 1;
    for (int shuffle = 0; shuffle < SHUFFLES; shuffle++) {
      double[][] shuffled =
          Arrays.stream(embeddings)
              .map(e -> permuted(e, permutation(random)))
              .toArray(double[][]::new);
      asLarge += new Ensemble(dimension, shuffled).largestMarginalGap() >= observed ? 1 : 0;
    }
    return asLarge / (SHUFFLES + 1.0);
  }

  /**
   * The unbiased squared maximum mean discrepancy between the embeddings and the same with their
   * coordinates permuted, over random permutations. The kernel is Gaussian, as wide as the median
   * distance.
   */
  SummaryStatistics discrepancy(Random random) {
    double[] distances = distancesTo(embeddings);
    double width = Arrays.stream(distances).sorted().toArray()[distances.length / 2];
    SummaryStatistics estimates = new SummaryStatistics();
    for (int i = 0; i < PERMUTATIONS; i++) {
      List<Integer> order = permutation(random);
      double[][] others =
          Arrays.stream(embeddings).map(e -> permuted(e, order)).toArray(double[][]::new);
      // Permuting both sides keeps their distance, so the two sums within a sample are equal.
      estimates.addValue(
          2 * (meanKernel(distances, width) - meanKernel(distancesTo(others), width)));
    }
    return estimates;
  }

  /** From each embedding to each of the others but its own. */
  private double[] distancesTo(double[][] others) {
    int count = embeddings.length;
    return IntStream.range(0, count * count)
        .filter(pair -> pair / count != pair % count)
        .mapToDouble(pair -> MathArrays.distance(embeddings[pair / count], others[pair % count]))
        .toArray();
  }

  private static double meanKernel(double[] distances, double width) {
    return Arrays.stream(distances)
        .map(d -> Math.exp(-d * d / (2 * width * width)))
        .average()
        .orElseThrow();
  }

  /** The top singular value's share of the squares, in the mean of the first few embeddings. */
  double topSingularShare(int networks) {
    RealMatrix sum = MatrixUtils.createRealMatrix(embeddings[0].length / dimension, dimension);
    for (double[] embedding : Arrays.copyOf(embeddings, networks)) {
      for (int i = 0; i < embedding.length; i++) {
        sum.addToEntry(i / dimension, i % dimension, embedding[i]);
      }
    }
    return Math.pow(new SingularValueDecomposition(sum).getNorm() / sum.getFrobeniusNorm(), 2);
  }

  /** The same with the first coordinate tripled, which no test should find exchangeable. */
  Ensemble skewed() {
    double[][] skewed =
        Arrays.stream(embeddings)
            .map(
                e ->
                    IntStream.range(0, e.length)
                        .mapToDouble(i -> i % dimension == 0 ? 3 * e[i] : e[i])
                        .toArray())
            .toArray(double[][]::new);
    return new Ensemble(dimension, skewed);
  }

  private List<Integer> permutation(Random random) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, dimension).boxed().toList());
    Collections.shuffle(order, random);
    return order;
  }

  private double[] permuted(double[] embedding, List<Integer> order) {
    double[] permuted = new double[embedding.length];
    Arrays.setAll(permuted, i -> embedding[i - i % dimension + order.get(i % dimension)]);
    return permuted;
  }
}
