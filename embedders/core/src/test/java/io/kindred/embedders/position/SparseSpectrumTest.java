package io.kindred.embedders.position;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.storage.TestSeed;
import java.util.Map;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(TestSeed.class)
class SparseSpectrumTest {
  private static final int NODES = 64;
  private static final int COUNT = 6;

  /** Joins each node to those that the rules name, if they exist. */
  private static Adjacency graph(int nodes, IntUnaryOperator... rules) {
    IntStream.Builder sources = IntStream.builder();
    IntStream.Builder targets = IntStream.builder();
    for (IntUnaryOperator rule : rules) {
      for (int node = 0; node < nodes; node++) {
        int other = rule.applyAsInt(node);
        sources.add(node);
        targets.add(other < nodes ? other : node);
      }
    }
    return Adjacency.undirected(nodes, sources.build().toArray(), targets.build().toArray());
  }

  @Test
  void itAgreesWithTheDenseSolver() {
    Random random = TestSeed.random();
    Map<String, Adjacency> graphs =
        Map.of(
            "random", graph(NODES, i -> random.nextInt(NODES), i -> random.nextInt(NODES)),
            "grid", graph(NODES, i -> i % 8 == 7 ? i : i + 1, i -> i + 8),
            "ring", graph(NODES, i -> (i + 1) % NODES),
            "star", graph(NODES, i -> 0),
            "wheel", graph(NODES, i -> 0, i -> i % (NODES - 1) + 1),
            "equal paths", graph(NODES, i -> i + 4),
            "one edge", graph(NODES, i -> i == 0 ? 1 : i),
            "no edge", graph(NODES));
    graphs.forEach(
        (name, graph) -> {
          assertSolves(Laplacian.of(graph), name);
          assertSolves(Laplacian.normalised(graph), name);
        });
  }

  private static void assertSolves(Laplacian laplacian, String name) {
    Spectrum dense = laplacian.dense();
    Spectrum sparse = laplacian.sparse(COUNT);
    assertEquals(Math.min(COUNT, dense.zeros()), sparse.zeros(), name);
    assertEquals(
        Math.min(COUNT, NODES - dense.zeros()), sparse.values().length - sparse.zeros(), name);
    for (int k = 0; k < sparse.values().length; k++) {
      double value = sparse.values()[k];
      int rank = k < sparse.zeros() ? k : k - sparse.zeros() + dense.zeros();
      assertEquals(dense.values()[rank], value, 1e-9, name);
      double[] vector = sparse.vectors()[k];
      double inEigenspace =
          IntStream.range(0, NODES)
              .filter(j -> Math.abs(dense.values()[j] - value) < 1e-9)
              .mapToDouble(
                  j -> Math.pow(MathArrays.linearCombination(dense.vectors()[j], vector), 2))
              .sum();
      assertEquals(1, inEigenspace, 1e-9, name);
      for (int j = 0; j < k; j++) {
        assertEquals(0, MathArrays.linearCombination(sparse.vectors()[j], vector), 1e-9, name);
      }
    }
  }

  @Test
  void aLongPathHasCosinesAsItsEigenvectors() {
    int nodes = 600;
    double[][] rows = Laplacian.of(graph(nodes, i -> i + 1)).eigenvectors(3);
    for (int node = 0; node < nodes; node++) {
      double cosine = Math.sqrt(2.0 / nodes) * Math.cos(2 * Math.PI * (node + 0.5) / nodes);
      assertEquals(cosine, Math.signum(rows[0][2]) * rows[node][2], 1e-7);
    }
  }
}
