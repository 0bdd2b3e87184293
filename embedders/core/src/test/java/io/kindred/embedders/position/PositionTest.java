package io.kindred.embedders.position;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.TestSeed;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(TestSeed.class)
class PositionTest {
  private static Adjacency edges(int nodes, int... ends) {
    return Adjacency.undirected(
        nodes,
        IntStream.range(0, ends.length / 2).map(edge -> ends[2 * edge]).toArray(),
        IntStream.range(0, ends.length / 2).map(edge -> ends[2 * edge + 1]).toArray());
  }

  @Test
  void loopsAndRepeatedEdgesDoNotCount() {
    Adjacency graph = edges(3, 0, 1, 1, 0, 1, 1, 2, 1);
    assertArrayEquals(new int[] {0, 2}, graph.neighbours(1));
    assertEquals(2, graph.degree(1));
  }

  @Test
  void walksReturnAroundATriangleAndNeverLeaveAnIsolatedNode() {
    Adjacency graph = edges(4, 0, 1, 1, 2, 2, 0);
    double[][] returns = RandomWalks.returns(graph, 3);
    assertArrayEquals(new double[] {0, 0.5, 0.25}, returns[0]);
    assertArrayEquals(new double[3], returns[3]);
    assertArrayEquals(new double[] {0.25, 0.5, 0.25, 0}, RandomWalks.powers(graph, 3)[2][1]);
  }

  @Test
  void walksFollowWeights() {
    Adjacency graph = Adjacency.weighted(new double[][] {{1, 3}, {2, 0}});
    assertArrayEquals(new double[] {0.25, 0.75}, RandomWalks.from(graph, 0, 2)[1]);
    assertThrows(IllegalArgumentException.class, () -> Laplacian.of(graph));
  }

  @Test
  void aPathsFirstEigenvectorIsACosine() {
    double[][] vectors = Laplacian.of(edges(5, 0, 1, 1, 2, 2, 3, 3, 4)).eigenvectors(7);
    double scale = Math.signum(vectors[0][1]) * Math.sqrt(2.0 / 5);
    for (int node = 0; node < 5; node++) {
      assertEquals(scale * Math.cos(Math.PI * (node + 0.5) / 5), vectors[node][1], 1e-10);
      assertEquals(0, vectors[node][5]);
    }
  }

  @Test
  void resistanceIsTheHopCountInAForestAndLessInARing() {
    Adjacency forest = edges(7, 0, 1, 1, 2, 1, 3, 3, 4, 5, 6);
    Laplacian laplacian = Laplacian.of(forest);
    double[][] coordinates = laplacian.resistanceCoordinates(6);
    int[] hops = ShortestPaths.all(forest)[0];
    assertArrayEquals(new int[] {0, 1, 2, 2, 3, -1, -1}, hops);
    for (int node = 0; node < 5; node++) {
      double squared = 0;
      for (int k = 0; k < 6; k++) {
        squared += Math.pow(coordinates[0][k] - coordinates[node][k], 2);
      }
      assertEquals(hops[node], squared, 1e-8);
      assertEquals(hops[node], laplacian.resistances()[0][node], 1e-8);
    }
    assertEquals(Double.POSITIVE_INFINITY, laplacian.resistances()[0][5]);
    assertEquals(2.0 / 3, Laplacian.of(edges(3, 0, 1, 1, 2, 2, 0)).resistances()[0][1], 1e-10);
  }

  @Test
  void heatSpreadsAlongAnEdge() {
    double[][] heat = Laplacian.normalised(edges(3, 0, 1)).heat(0.5);
    double kept = (1 + Math.exp(-1)) / 2;
    assertArrayEquals(new double[] {kept, 1 - kept, 0}, heat[0], 1e-12);
    assertEquals(1, heat[2][2], 1e-12);
  }

  @Test
  void orientedEigenvectorsFollowTheNodesWhenTheyAreReversed() {
    Random random = TestSeed.random();
    double energy = 0;
    for (int round = 0; round < 200; round++) {
      int nodes = 1 + random.nextInt(12);
      int[] ends = random.ints(2L * random.nextInt(3 * nodes), 0, nodes).toArray();
      int[] reversed = Arrays.stream(ends).map(node -> nodes - 1 - node).toArray();
      double[][] one = Laplacian.of(edges(nodes, ends)).orientedEigenvectors(5);
      double[][] other = Laplacian.of(edges(nodes, reversed)).orientedEigenvectors(5);
      for (int node = 0; node < nodes; node++) {
        assertArrayEquals(one[node], other[nodes - 1 - node], 1e-8, "round " + round);
        energy += one[node][1] * one[node][1];
      }
    }
    assertTrue(energy > 20, "many second eigenvectors are kept: " + energy);
    assertEquals(0, Laplacian.of(edges(0)).eigenvectors(3).length);
  }
}
