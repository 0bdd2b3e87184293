package io.kindred.embedders.coed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * The eigenvectors of the fuzzy Laplacian L (appendices C and D), in O(nodes³) time. {@code H =
 * exp(-iπ/4) L} is Hermitian, so L's eigenvalues have the form {@code a + ia}. H is decomposed as
 * the real symmetric matrix {@code [[Re, -Im], [Im, Re]]}, which has each eigenvalue twice.
 */
final class FuzzySpectrum {
  /** What is left of a unit vector, at most, that the earlier ones span. */
  private static final double SPANNED = 1e-4;

  /** An eigenvector of L whose eigenvalue is {@code a + ia}. */
  record Pair(double a, Complex[] vector) {}

  private FuzzySpectrum() {}

  /** Up to this many orthonormal eigenvectors, the largest eigenvalues in magnitude first. */
  static List<Pair> leading(FuzzyGraph graph, int count) {
    int nodes = graph.nodes();
    // The solver's test of convergence is relative, and may never pass at an eigenvalue of 0.
    double shift = nodes + 1;
    EigenDecomposition solved = new EigenDecomposition(embedding(graph, shift));
    IntToDoubleFunction value = k -> solved.getRealEigenvalue(k) - shift;
    List<Integer> order =
        IntStream.range(0, 2 * nodes)
            .boxed()
            .sorted(
                Comparator.comparingLong(k -> -Math.round(1e9 * Math.abs(value.applyAsDouble(k)))))
            .toList();
    List<RealVector> span = new ArrayList<>();
    List<Pair> pairs = new ArrayList<>();
    for (int i = 0; i < order.size() && pairs.size() < count; i++) {
      RealVector vector = solved.getEigenvector(order.get(i));
      for (RealVector earlier : span) {
        vector = vector.subtract(earlier.mapMultiply(earlier.dotProduct(vector)));
      }
      if (vector.getNorm() > SPANNED) {
        vector = vector.unitVector();
        span.add(vector);
        span.add(timesI(vector));
        pairs.add(new Pair(value.applyAsDouble(order.get(i)) / Math.sqrt(2), turned(vector)));
      }
    }
    return pairs;
  }

  /** The real and imaginary parts of the leading eigenvectors, as {@code [nodes, 2 count]}. */
  static float[] positions(FuzzyGraph graph, int count) {
    float[] values = new float[graph.nodes() * 2 * count];
    List<Pair> pairs = count == 0 ? List.of() : leading(graph, count);
    for (int k = 0; k < pairs.size(); k++) {
      for (int node = 0; node < graph.nodes(); node++) {
        values[2 * (node * count + k)] = (float) pairs.get(k).vector[node].getReal();
        values[2 * (node * count + k) + 1] = (float) pairs.get(k).vector[node].getImaginary();
      }
    }
    return values;
  }

  private static RealMatrix embedding(FuzzyGraph graph, double shift) {
    int nodes = graph.nodes();
    double[][] matrix = new double[2 * nodes][2 * nodes];
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      int target = graph.targets()[edge];
      int source = graph.sources()[edge];
      double phase = graph.angles()[edge] - FuzzyGraph.UNDIRECTED;
      setBoth(matrix, target, source, Math.cos(phase));
      setBoth(matrix, nodes + target, nodes + source, Math.cos(phase));
      setBoth(matrix, nodes + target, source, Math.sin(phase));
      setBoth(matrix, target, nodes + source, -Math.sin(phase));
    }
    for (int i = 0; i < matrix.length; i++) {
      matrix[i][i] = shift;
    }
    return new Array2DRowRealMatrix(matrix, false);
  }

  private static void setBoth(double[][] matrix, int row, int column, double value) {
    matrix[row][column] = value;
    matrix[column][row] = value;
  }

  private static RealVector timesI(RealVector vector) {
    int nodes = vector.getDimension() / 2;
    return vector.getSubVector(nodes, nodes).mapMultiply(-1).append(vector.getSubVector(0, nodes));
  }

  /** An eigenvector's phase is arbitrary: this makes its largest entry real and positive. */
  private static Complex[] turned(RealVector vector) {
    int nodes = vector.getDimension() / 2;
    Complex[] entries = new Complex[nodes];
    Arrays.setAll(
        entries, node -> new Complex(vector.getEntry(node), vector.getEntry(nodes + node)));
    Complex largest =
        Collections.max(Arrays.asList(entries), Comparator.comparingDouble(Complex::abs));
    Complex turn = largest.conjugate().divide(largest.abs());
    return Arrays.stream(entries).map(turn::multiply).toArray(Complex[]::new);
  }
}
