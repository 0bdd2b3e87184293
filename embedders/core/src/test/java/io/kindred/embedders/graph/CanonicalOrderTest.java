package io.kindred.embedders.graph;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import io.kindred.storage.TestSeed;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.RandomGraphs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(TestSeed.class)
class CanonicalOrderTest {
  private final Random random = TestSeed.random();

  private static Graph canonical(Graph graph) {
    return Renumbering.inOrder(graph, CanonicalOrder.of(graph, new float[0]));
  }

  private void assertCanonical(Graph graph, int trials) {
    Graph expected = canonical(graph);
    assertEquals(graph.edgeCount(), expected.edgeCount());
    for (int trial = 0; trial < trials; trial++) {
      assertEquals(expected, canonical(RandomGraphs.renumbered(random, graph)));
    }
  }

  private static Graph joining(int nodes, BiPredicate<Integer, Integer> joined) {
    Graph.Builder graph = Graph.undirected();
    for (int node = 0; node < nodes; node++) {
      graph.addNode("");
      for (int other = 0; other < node; other++) {
        if (joined.test(other, node)) {
          graph.addEdge(other, node, "");
        }
      }
    }
    return graph.build();
  }

  @Test
  void isomorphicRandomGraphsBecomeEqual() {
    for (int trial = 0; trial < 1500; trial++) {
      assertCanonical(RandomGraphs.any(random, 14), 2);
    }
  }

  /** Refinement splits nothing in them, and tied nodes need not be alike. */
  @Test
  void soDoUnionsOfRandomCycles() {
    for (int trial = 0; trial < 300; trial++) {
      Graph.Builder graph = trial % 2 == 0 ? Graph.directed() : Graph.undirected();
      List<Integer> nodes = new ArrayList<>();
      for (int count = 6 + random.nextInt(14); count > 0; count--) {
        nodes.add(graph.addNode(""));
      }
      for (int layer = 0; layer <= trial % 3 / 2; layer++) {
        Collections.shuffle(nodes, random);
        for (int node = 0; node < nodes.size(); node++) {
          graph.addEdge(node, nodes.get(node), "layer" + layer);
        }
      }
      assertCanonical(graph.build(), 3);
    }
  }

  @Test
  void soDoHighlySymmetricGraphs() {
    BiPredicate<Integer, Integer> rook = (a, b) -> a / 4 == b / 4 || a % 4 == b % 4;
    Set<Integer> steps = Set.of(1, 3, 4, 12, 5, 15);
    BiPredicate<Integer, Integer> shrikhande =
        (a, b) -> steps.contains(((a / 4 - b / 4) & 3) * 4 + ((a - b) & 3));
    assertNotEquals(canonical(joining(16, rook)), canonical(joining(16, shrikhande)));
    List.of(
            joining(32, (a, b) -> b < 16 ? rook.test(a, b) : a >= 16 && shrikhande.test(a, b)),
            joining(64, (a, b) -> Integer.bitCount(a ^ b) == 1),
            joining(60, (a, b) -> a / 3 == b / 3),
            joining(127, (a, b) -> (b - 1) / 2 == a),
            joining(500, (a, b) -> a == 0),
            joining(60, (a, b) -> true))
        .forEach(graph -> assertCanonical(graph, 3));
  }

  @Test
  void attributesTellNodesApart() {
    Graph pair = joining(2, (a, b) -> true);
    assertNotEquals(
        CanonicalOrder.of(pair, new float[] {1, 2})[0],
        CanonicalOrder.of(pair, new float[] {2, 1})[0]);
  }

  @Test
  void aGraphBeyondTheBoundStillGetsAnOrder() {
    Graph.Builder path = Graph.undirected();
    path.addNode("");
    for (int node = 1; node < 20_000; node++) {
      path.addEdge(node - 1, path.addNode(""), "");
    }
    int[] order = CanonicalOrder.of(path.build(), new float[0]);
    Arrays.sort(order);
    assertArrayEquals(IntStream.range(0, 20_000).toArray(), order);
  }
}
