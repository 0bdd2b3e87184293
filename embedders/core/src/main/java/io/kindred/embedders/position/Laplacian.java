package io.kindred.embedders.position;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The spectrum of an undirected graph's Laplacian, lowest eigenvalue first. All of it takes
 * O(nodes³) time; a large graph's few lowest eigenvectors take far less. Not thread-safe.
 * Eigenvectors depend on the numbering of the nodes, through their signs and the basis of a
 * repeated eigenvalue; resistances, heat and {@link #orientedEigenvectors} do not.
 */
public final class Laplacian {
  /** Eigenvalues and sums closer than this count as equal. */
  private static final double TOLERANCE = 1e-6;

  /** Beyond this, the lowest eigenvectors come from {@link SparseSpectrum}. */
  private static final int MOST_NODES_DENSE = 512;

  private final Adjacency graph;
  private final boolean normalised;
  private @Nullable Spectrum dense;

  private Laplacian(Adjacency graph, boolean normalised) {
    requireSymmetric(graph);
    this.graph = graph;
    this.normalised = normalised;
  }

  /** Of {@code D - A}. */
  public static Laplacian of(Adjacency graph) {
    return new Laplacian(graph, false);
  }

  /** Of {@code D^-½ (D - A) D^-½}, in which an isolated node's row is zero. */
  public static Laplacian normalised(Adjacency graph) {
    return new Laplacian(graph, true);
  }

  public double[] eigenvalues() {
    return dense().values().clone();
  }

  /** The lowest eigenvectors, the trivial one first: {@code [nodes][count]}, padded with zeros. */
  public double[][] eigenvectors(int count) {
    return columns(lowest(count), 0, count, k -> 1);
  }

  /**
   * Like {@link #eigenvectors}, but each is turned so that its cubes sum to more than 0. One that
   * this cannot orient, or whose eigenvalue repeats, is zero.
   */
  public double[][] orientedEigenvectors(int count) {
    Spectrum lowest = lowest(count);
    return columns(lowest, 0, count, k -> orientation(lowest, k));
  }

  /**
   * The lowest eigenvectors of non-zero eigenvalues, each over the root of its eigenvalue. With all
   * of them, squared distances between rows are {@link #resistances}.
   */
  public double[][] resistanceCoordinates(int count) {
    Spectrum lowest = lowest(count);
    return columns(lowest, lowest.zeros(), count, k -> 1 / Math.sqrt(lowest.values()[k]));
  }

  /** {@link #resistanceCoordinates}, turned or zeroed like {@link #orientedEigenvectors}. */
  public double[][] orientedResistanceCoordinates(int count) {
    Spectrum lowest = lowest(count);
    return columns(
        lowest, lowest.zeros(), count, k -> orientation(lowest, k) / Math.sqrt(lowest.values()[k]));
  }

  /** With one more than asked for, which shows whether the last eigenvalue repeats. */
  private Spectrum lowest(int count) {
    return graph.nodeCount() <= MOST_NODES_DENSE ? dense() : sparse(count + 1);
  }

  Spectrum dense() {
    if (dense == null) {
      dense = Spectrum.of(matrix());
    }
    return dense;
  }

  Spectrum sparse(int count) {
    double[] scales = new double[graph.nodeCount()];
    Arrays.setAll(
        scales,
        node -> normalised && graph.degree(node) > 0 ? 1 / Math.sqrt(graph.degree(node)) : 1);
    return new SparseSpectrum(graph, scales).lowest(count);
  }

  /** Effective resistances, if this is {@code D - A}; infinite between components. */
  public double[][] resistances() {
    double[][] inverse = apply(value -> value == 0 ? 0 : 1 / value);
    double[][] resistances = new double[inverse.length][inverse.length];
    for (int i = 0; i < inverse.length; i++) {
      int[] hops = ShortestPaths.from(graph, i);
      for (int j = 0; j < inverse.length; j++) {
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
    double[] values = dense().values();
    double[][] result = new double[values.length][values.length];
    for (int k = 0; k < values.length; k++) {
      double weight = function.applyAsDouble(values[k]);
      double[] vector = dense().vectors()[k];
      for (int i = 0; i < vector.length; i++) {
        for (int j = 0; j < vector.length; j++) {
          result[i][j] += weight * vector[i] * vector[j];
        }
      }
    }
    return result;
  }

  private double[][] columns(Spectrum spectrum, int first, int count, IntToDoubleFunction scale) {
    double[][] rows = new double[graph.nodeCount()][count];
    for (int k = first; k < Math.min(first + count, spectrum.values().length); k++) {
      double factor = scale.applyAsDouble(k);
      for (int node = 0; node < rows.length; node++) {
        rows[node][k - first] = factor * spectrum.vectors()[k][node];
      }
    }
    return rows;
  }

  private static double orientation(Spectrum spectrum, int k) {
    double[] values = spectrum.values();
    boolean repeated =
        (k > 0 && values[k] - values[k - 1] < TOLERANCE)
            || (k + 1 < values.length && values[k + 1] - values[k] < TOLERANCE);
    double cubes = Arrays.stream(spectrum.vectors()[k]).map(u -> u * u * u).sum();
    return repeated || Math.abs(cubes) < TOLERANCE ? 0 : Math.signum(cubes);
  }

  private double[][] matrix() {
    double[] degrees = IntStream.range(0, graph.nodeCount()).mapToDouble(graph::degree).toArray();
    double[][] matrix = new double[degrees.length][degrees.length];
    for (int node = 0; node < matrix.length; node++) {
      double[] row = matrix[node];
      row[node] = degrees[node];
      for (int i = 0; i < graph.neighbours[node].length; i++) {
        row[graph.neighbours[node][i]] -= graph.weights[node][i];
      }
      for (int other = 0; normalised && other < row.length; other++) {
        row[other] = row[other] == 0 ? 0 : row[other] / Math.sqrt(degrees[node] * degrees[other]);
      }
    }
    return matrix;
  }

  private static void requireSymmetric(Adjacency graph) {
    for (int node = 0; node < graph.nodeCount(); node++) {
      for (int i = 0; i < graph.neighbours[node].length; i++) {
        int other = graph.neighbours[node][i];
        int back = Arrays.binarySearch(graph.neighbours[other], node);
        if (back < 0 || graph.weights[other][back] != graph.weights[node][i]) {
          throw new IllegalArgumentException(
              "the weights of " + node + " and " + other + " differ by direction");
        }
      }
    }
  }
}
