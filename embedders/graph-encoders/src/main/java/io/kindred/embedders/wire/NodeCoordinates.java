package io.kindred.embedders.wire;

import io.kindred.embedders.position.Adjacency;
import io.kindred.embedders.position.Laplacian;
import io.kindred.embedders.position.RandomWalks;
import java.util.Arrays;

/** Where a node lies: the r that its angles are a linear function of. */
enum NodeCoordinates {
  /** The lowest eigenvectors of {@code D - A}, the constant one included. */
  EIGENVECTORS,
  /** Those of non-zero eigenvalues, over their roots. */
  RESISTANCE,
  /** The chance of returning after 1, 2, ... steps. */
  RANDOM_WALK,
  /**
   * The diagonal and the row sum of the heat kernel at times 0.5, 1, 2, ..., in turn. The Laplacian
   * is the normalised one, as under {@code D - A} every row sums to 1.
   */
  WAVELET,
  /** The node's attributes, as in plain RoPE. */
  CARTESIAN,
  /** See {@link PointCloud#approximateEigenvectors}. */
  RANDOM_FEATURES;

  /** A graph, with its nodes' attributes as points. */
  record Source(Adjacency graph, PointCloud points, boolean orient) {}

  boolean needsPoints() {
    return this == CARTESIAN || this == RANDOM_FEATURES;
  }

  /** The coordinates as {@code [nodes][count]}, padded with zeros where there are fewer. */
  double[][] of(Source source, int count) {
    Adjacency graph = source.graph();
    return switch (this) {
      case EIGENVECTORS ->
          source.orient()
              ? Laplacian.of(graph).orientedEigenvectors(count)
              : Laplacian.of(graph).eigenvectors(count);
      case RESISTANCE ->
          source.orient()
              ? Laplacian.of(graph).orientedResistanceCoordinates(count)
              : Laplacian.of(graph).resistanceCoordinates(count);
      case RANDOM_WALK -> RandomWalks.returns(graph, count);
      case WAVELET -> wavelets(graph, count);
      case CARTESIAN -> source.points().coordinates(count);
      case RANDOM_FEATURES -> source.points().approximateEigenvectors(count);
    };
  }

  private static double[][] wavelets(Adjacency graph, int count) {
    Laplacian laplacian = Laplacian.normalised(graph);
    double[][] rows = new double[graph.nodeCount()][count];
    for (int column = 0; column < count; column += 2) {
      double[][] heat = laplacian.heat(Math.scalb(0.5, column / 2));
      for (int node = 0; node < rows.length; node++) {
        rows[node][column] = heat[node][node];
        if (column + 1 < count) {
          rows[node][column + 1] = Arrays.stream(heat[node]).sum();
        }
      }
    }
    return rows;
  }
}
