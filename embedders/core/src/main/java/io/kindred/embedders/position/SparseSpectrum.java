package io.kindred.embedders.position;

import io.kindred.storage.KindredException;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/**
 * The lowest eigenpairs of {@code S (D - A) S}, for a diagonal S, by subspace iteration with a
 * Chebyshev filter: each round damps the high eigenvectors in a block of vectors, and solves the
 * small problem within the block. Unlike Lanczos's method, which follows a single vector, it finds
 * every copy of a repeated eigenvalue, as grids and rings have them. Memory is O(nodes · count).
 */
final class SparseSpectrum {
  /** Vectors beyond those wanted, which keep these away from the filter's edge. */
  private static final int SPARE = 12;

  /** The most that a round favours one eigenvector over another, lest the block lose its rank. */
  private static final double GAIN = 1e6;

  /** The residual that counts as converged, as a share of the bound on all eigenvalues. */
  private static final double TOLERANCE = 1e-12;

  /** Multiplications after which it gives up, which take some seconds. */
  private static final double MOST_WORK = 1e10;

  private final Adjacency graph;
  private final int nodes;
  private final double[] degrees;
  private final double[] scales;
  private final double bound;

  /** Each node's component, and its entry in that component's eigenvector of eigenvalue 0. */
  private final int[] components;

  private final double[] level;
  private final int componentCount;
  private double work;

  /** Takes the diagonal of S, which is above 0. */
  SparseSpectrum(Adjacency graph, double[] scales) {
    this.graph = graph;
    this.scales = scales;
    nodes = graph.nodeCount();
    degrees = IntStream.range(0, nodes).mapToDouble(graph::degree).toArray();
    bound =
        IntStream.range(0, nodes)
            .mapToDouble(node -> 2 * degrees[node] * scales[node] * scales[node])
            .max()
            .orElse(0);
    components = new int[nodes];
    level = new double[nodes];
    int found = 0;
    for (int start = 0; start < nodes; start++) {
      if (level[start] == 0) {
        addComponent(start, found++);
      }
    }
    componentCount = found;
  }

  private void addComponent(int start, int number) {
    int[] hops = ShortestPaths.from(graph, start);
    int[] members =
        IntStream.range(0, nodes).filter(node -> hops[node] != ShortestPaths.UNREACHABLE).toArray();
    double length =
        Math.sqrt(
            Arrays.stream(members).mapToDouble(node -> 1 / (scales[node] * scales[node])).sum());
    for (int node : members) {
      components[node] = number;
      level[node] = 1 / scales[node] / length;
    }
  }

  /**
   * Up to this many eigenpairs of eigenvalue 0, and then up to as many of the lowest others.
   *
   * @throws KindredException if these lie too close to the next ones
   */
  Spectrum lowest(int count) {
    int zeros = Math.min(count, componentCount);
    int others = Math.min(count, nodes - componentCount);
    Spectrum block = iterate(others);
    Spectrum result = new Spectrum(new double[zeros + others], new double[zeros + others][nodes]);
    for (int node = 0; node < nodes; node++) {
      if (components[node] < zeros) {
        result.vectors()[components[node]][node] = level[node];
      }
    }
    System.arraycopy(block.values(), 0, result.values(), zeros, others);
    System.arraycopy(block.vectors(), 0, result.vectors(), zeros, others);
    return result;
  }

  private Spectrum iterate(int wanted) {
    Random random = new Random(0);
    double[][] vectors = new double[Math.min(wanted + SPARE, nodes - componentCount)][nodes];
    for (double[] vector : vectors) {
      Arrays.setAll(vector, node -> random.nextGaussian());
    }
    Spectrum block = solveWithin(vectors);
    for (int round = 0; !hasConverged(block, wanted); round++) {
      // A tight edge parts close eigenvalues; a loose one frees a block that lies in one
      // eigenspace.
      double edge = block.values()[vectors.length - 1] * (1 + round % 2);
      double[][] before = block.vectors();
      Arrays.setAll(vectors, k -> filter(before[k], edge));
      block = solveWithin(vectors);
    }
    return block;
  }

  private boolean hasConverged(Spectrum block, int wanted) {
    for (int k = 0; k < wanted; k++) {
      double[] residual = multiply(block.vectors()[k]);
      addMultiple(residual, -block.values()[k], block.vectors()[k]);
      if (!(Math.sqrt(dot(residual, residual)) <= TOLERANCE * bound)) {
        return false;
      }
    }
    return true;
  }

  /** Applies the Chebyshev polynomial that stays within ±1 from the edge up, and grows below it. */
  private double[] filter(double[] vector, double edge) {
    double radius = (Math.max(bound, 2 * edge) - edge) / 2;
    double centre = edge + radius;
    double degree = Math.ceil(FastMath.acosh(GAIN) / FastMath.acosh(centre / radius));
    double[] previous = new double[nodes];
    double[] current = vector;
    for (int step = 0; step < degree; step++) {
      double[] next = multiply(current);
      double factor = (step == 0 ? 1 : 2) / radius;
      for (int node = 0; node < nodes; node++) {
        next[node] = factor * (next[node] - centre * current[node]) - previous[node];
      }
      previous = current;
      current = next;
    }
    return current;
  }

  /** The best eigenpairs within the vectors' span (Rayleigh-Ritz). The vectors are overwritten. */
  private Spectrum solveWithin(double[][] vectors) {
    int size = vectors.length;
    double[][] small = new double[size][size];
    for (int k = 0; k < size; k++) {
      // Once is not enough where most of a vector cancels.
      orthonormalise(vectors, k);
      orthonormalise(vectors, k);
      double[] image = multiply(vectors[k]);
      for (int j = 0; j <= k; j++) {
        small[j][k] = dot(vectors[j], image);
        small[k][j] = small[j][k];
      }
    }
    Spectrum solved = Spectrum.of(small);
    double[][] turned = new double[size][nodes];
    for (int k = 0; k < size; k++) {
      for (int j = 0; j < size; j++) {
        addMultiple(turned[k], solved.vectors()[k][j], vectors[j]);
      }
    }
    work += 4.0 * size * size * nodes;
    return new Spectrum(solved.values(), turned);
  }

  /** Clears a vector of the eigenvectors of eigenvalue 0, and of the vectors before it. */
  private void orthonormalise(double[][] vectors, int k) {
    double[] vector = vectors[k];
    double[] shares = new double[componentCount];
    for (int node = 0; node < nodes; node++) {
      shares[components[node]] += level[node] * vector[node];
    }
    Arrays.setAll(vector, node -> vector[node] - shares[components[node]] * level[node]);
    for (int j = 0; j < k; j++) {
      addMultiple(vector, -dot(vectors[j], vector), vectors[j]);
    }
    double length = Math.sqrt(dot(vector, vector));
    Arrays.setAll(vector, node -> vector[node] / length);
  }

  private double[] multiply(double[] vector) {
    double[] image = new double[nodes];
    long arcs = 0;
    for (int node = 0; node < nodes; node++) {
      int[] neighbours = graph.neighbours[node];
      double sum = degrees[node] * scales[node] * vector[node];
      for (int i = 0; i < neighbours.length; i++) {
        sum -= graph.weights[node][i] * scales[neighbours[i]] * vector[neighbours[i]];
      }
      image[node] = scales[node] * sum;
      arcs += neighbours.length;
    }
    work += 2.0 * (nodes + arcs);
    if (work > MOST_WORK) {
      throw new KindredException(
          "the lowest eigenvalues of its Laplacian lie too close to be told apart");
    }
    return image;
  }

  private static double dot(double[] left, double[] right) {
    double sum = 0;
    for (int i = 0; i < left.length; i++) {
      sum += left[i] * right[i];
    }
    return sum;
  }

  private static void addMultiple(double[] sum, double factor, double[] vector) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * vector[i];
    }
  }
}
