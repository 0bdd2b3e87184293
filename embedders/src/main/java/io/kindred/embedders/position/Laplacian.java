package io.kindred.embedders.position;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;

/**
 * The spectrum of an undirected graph's Laplacian, lowest eigenvalue first, in O(nodes³) time.
 * Eigenvectors depend on the numbering of the nodes, through their signs and the basis of a
 * repeated eigenvalue; resistances, heat and {@link #orientedEigenvectors} do not.
 */
public final class Laplacian {
  /** Eigenvalues and sums closer than this count as equal. */
  private static final double TOLERANCE = 1e-6;

  /** Rounding leaves a zero eigenvalue below this; a path of 100,000 nodes has none so small. */
  private static final double ZERO = 1e-10;

  private final Adjacency graph;
  private final double[] values;

  /** {@code [k][node]}. */
  private final double[][] vectors;

  private Laplacian(Adjacency graph, double[][] matrix) {
    this.graph = graph;
    int nodes = matrix.length;
    values = new double[nodes];
    vectors = new double[nodes][];
    if (nodes == 0) {
      return;
    }
    // The solver's test of convergence is relative, and may never pass at an eigenvalue of 0.
    for (int node = 0; node < nodes; node++) {
      matrix[node][node]++;
    }
    EigenDecomposition solved = new EigenDecomposition(new Array2DRowRealMatrix(matrix, false));
    for (int k = 0; k < nodes; k++) {
      double value = solved.getRealEigenvalue(nodes - 1 - k) - 1;
      values[k] = value < ZERO ? 0 : value;
      vectors[k] = solved.getEigenvector(nodes - 1 - k).toArray();
    }
  }

  /** Decomposes {@code D - A}. */
  public static Laplacian of(Adjacency graph) {
    return new Laplacian(graph, matrix(graph));
  }

  /** Decomposes {@code D^-½ (D - A) D^-½}, in which an isolated node's row is zero. */
  public static Laplacian normalised(Adjacency graph) {
    double[][] matrix = matrix(graph);
    double[] degrees = IntStream.range(0, matrix.length).mapToDouble(graph::degree).toArray();
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < matrix.length; j++) {
        matrix[i][j] = matrix[i][j] == 0 ? 0 : matrix[i][j] / Math.sqrt(degrees[i] * degrees[j]);
      }
    }
    return new Laplacian(graph, matrix);
  }

  public double[] eigenvalues() {
    return values.clone();
  }

  /** The lowest eigenvectors, the trivial one first: {@code [nodes][count]}, padded with zeros. */
  public double[][] eigenvectors(int count) {
    return columns(0, count, k -> 1);
  }

  /**
   * Like {@link #eigenvectors}, but each is turned so that its cubes sum to more than 0. One that
   * this cannot orient, or whose eigenvalue repeats, is zero.
   */
  public double[][] orientedEigenvectors(int count) {
    return columns(0, count, this::orientation);
  }

  /**
   * The lowest eigenvectors of non-zero eigenvalues, each over the root of its eigenvalue. With all
   * of them, squared distances between rows are {@link #resistances}.
   */
  public double[][] resistanceCoordinates(int count) {
    return columns(zeroEigenvalues(), count, k -> 1 / Math.sqrt(values[k]));
  }

  /** {@link #resistanceCoordinates}, turned or zeroed like {@link #orientedEigenvectors}. */
  public double[][] orientedResistanceCoordinates(int count) {
    return columns(zeroEigenvalues(), count, k -> orientation(k) / Math.sqrt(values[k]));
  }

  /** Effective resistances, if this is {@code D - A}; infinite between components. */
  public double[][] resistances() {
    double[][] inverse = apply(value -> value == 0 ? 0 : 1 / value);
    double[][] resistances = new double[values.length][values.length];
    for (int i = 0; i < values.length; i++) {
      int[] hops = ShortestPaths.from(graph, i);
      for (int j = 0; j < values.length; j++) {
        resistances[i][j] =
            hops[j] == ShortestPaths.UNREACHABLE
                ? Double.POSITIVE_INFINITY
                : inverse[i][i] + inverse[j][j] - 2 * inverse[i][j];
      }
    }
    return resistances;
  }

  /** The heat kernel {@code exp(-time L)}. */
  public double[][] heat(double time) {
    return apply(value -> Math.exp(-time * value));
  }

  private double[][] apply(DoubleUnaryOperator function) {
    double[][] result = new double[values.length][values.length];
    for (int k = 0; k < values.length; k++) {
      double weight = function.applyAsDouble(values[k]);
      double[] vector = vectors[k];
      for (int i = 0; i < vector.length; i++) {
        for (int j = 0; j < vector.length; j++) {
          result[i][j] += weight * vector[i] * vector[j];
        }
      }
    }
    return result;
  }

  private double[][] columns(int first, int count, IntToDoubleFunction scale) {
    double[][] rows = new double[values.length][count];
    for (int k = first; k < Math.min(first + count, values.length); k++) {
      double factor = scale.applyAsDouble(k);
      for (int node = 0; node < rows.length; node++) {
        rows[node][k - first] = factor * vectors[k][node];
      }
    }
    return rows;
  }

  private int zeroEigenvalues() {
    return (int) Arrays.stream(values).filter(value -> value == 0).count();
  }

  private double orientation(int k) {
    boolean repeated =
        (k > 0 && values[k] - values[k - 1] < TOLERANCE)
            || (k + 1 < values.length && values[k + 1] - values[k] < TOLERANCE);
    double cubes = Arrays.stream(vectors[k]).map(u -> u * u * u).sum();
    return repeated || Math.abs(cubes) < TOLERANCE ? 0 : Math.signum(cubes);
  }

  private static double[][] matrix(Adjacency graph) {
    double[][] matrix = new double[graph.nodeCount()][graph.nodeCount()];
    for (int node = 0; node < matrix.length; node++) {
      matrix[node][node] = graph.degree(node);
      for (int i = 0; i < graph.neighbours[node].length; i++) {
        matrix[node][graph.neighbours[node][i]] -= graph.weights[node][i];
      }
    }
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < i; j++) {
        if (matrix[i][j] != matrix[j][i]) {
          throw new IllegalArgumentException(
              "the weights of " + i + " and " + j + " differ by direction");
        }
      }
    }
    return matrix;
  }
}
