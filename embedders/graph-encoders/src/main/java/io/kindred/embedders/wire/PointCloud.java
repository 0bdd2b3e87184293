package io.kindred.embedders.wire;

import io.kindred.embedders.graph.GraphBatch;
import io.kindred.embedders.position.Adjacency;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/** Nodes as points, and the graphs that their distances imply. */
record PointCloud(double[][] points) {
  private static final int WAVES = 64;

  /** Part of the stored format, as java.util.Random's sequence is specified. */
  private static final long SEED = 1;

  /** The nodes' attributes, which may be none. */
  static PointCloud of(GraphBatch graph) {
    int width = graph.attributes().length / graph.nodeCount();
    double[][] points = new double[graph.nodeCount()][width];
    for (int value = 0; value < graph.attributes().length; value++) {
      points[value / width][value % width] = graph.attributes()[value];
    }
    return new PointCloud(points);
  }

  double[][] coordinates(int count) {
    return Arrays.stream(points).map(point -> Arrays.copyOf(point, count)).toArray(double[][]::new);
  }

  /** Joins each point to its nearest others. No rigid motion of the cloud changes this graph. */
  Adjacency nearestNeighbours(int count) {
    int each = Math.min(count, points.length - 1);
    int[] sources = IntStream.range(0, points.length * each).map(arc -> arc / each).toArray();
    int[] targets =
        IntStream.range(0, points.length).flatMap(from -> others(from).limit(each)).toArray();
    return Adjacency.undirected(points.length, sources, targets);
  }

  private IntStream others(int from) {
    double[] distances =
        Arrays.stream(points)
            .mapToDouble(point -> MathArrays.distance(points[from], point))
            .toArray();
    return IntStream.range(0, points.length)
        .filter(other -> other != from)
        .boxed()
        .sorted(Comparator.comparingDouble(other -> distances[other]))
        .mapToInt(Integer::intValue);
  }

  /** The root mean square distance from the centre. */
  double radius() {
    return Math.sqrt(
        IntStream.range(0, points[0].length)
            .mapToObj(axis -> Arrays.stream(points).mapToDouble(point -> point[axis]).toArray())
            .mapToDouble(StatUtils::populationVariance)
            .sum());
  }

  /**
   * Roughly the lowest eigenvectors of the normalised Laplacian under the weights {@code
   * exp(-distance² / (2 radius²))}, in time linear in the points; experimental.
   *
   * <p>As in appendix A.2, random Fourier features give {@code A ≈ Λ Λ'}. The appendix goes on to
   * sketch {@code D - A}, which keeps its highest eigenvectors. The lowest of the normalised
   * Laplacian are instead the leading singular vectors of {@code D^-½ Λ}.
   */
  double[][] approximateEigenvectors(int count) {
    RealMatrix features = fourierFeatures();
    double[] ones = new double[points.length];
    Arrays.fill(ones, 1);
    double[] degrees = features.operate(features.preMultiply(ones));
    for (int node = 0; node < degrees.length; node++) {
      // A point's own weight is 1, whatever the noise of the estimate says.
      double scale = 1 / Math.sqrt(Math.max(1, degrees[node]));
      features.setRow(node, MathArrays.scale(scale, features.getRow(node)));
    }
    return new PointCloud(new SingularValueDecomposition(features).getU().getData())
        .coordinates(count);
  }

  private RealMatrix fourierFeatures() {
    Random random = new Random(SEED);
    double radius = radius();
    double[][] features = new double[points.length][2 * WAVES];
    double[] frequency = new double[points[0].length];
    for (int wave = 0; wave < WAVES; wave++) {
      Arrays.setAll(frequency, axis -> radius > 0 ? random.nextGaussian() / radius : 0);
      for (int node = 0; node < points.length; node++) {
        double phase = MathArrays.linearCombination(frequency, points[node]);
        features[node][2 * wave] = Math.cos(phase) / Math.sqrt(WAVES);
        features[node][2 * wave + 1] = Math.sin(phase) / Math.sqrt(WAVES);
      }
    }
    return new Array2DRowRealMatrix(features, false);
  }
}
