package io.kindred.embedders.gated;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.embedders.graph.Incidence;
import io.kindred.storage.TestSeed;
import io.kindred.storage.graph.Graph;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(TestSeed.class)
class WalkCountsTest {
  private static final int LENGTHS = 5;

  @Test
  void countsWhatEnumerationCounts() {
    Random random = TestSeed.random();
    for (int round = 0; round < 50; round++) {
      Graph graph = simpleGraph(1 + random.nextInt(7), random);
      float[] features = WalkCounts.of(graph, LENGTHS);
      for (int i = 0; i < features.length; i++) {
        long walks = walks(Incidence.of(graph), -1, i / LENGTHS, 2 + i % LENGTHS);
        assertEquals(Math.log1p((double) walks) / 2, features[i], 1e-6, "round " + round);
      }
    }
  }

  private static Graph simpleGraph(int nodes, Random random) {
    Graph.Builder graph = Graph.undirected();
    for (int node = 0; node < nodes; node++) {
      graph.addNode("");
      for (int earlier = 0; earlier < node; earlier++) {
        if (random.nextInt(5) < 2) {
          graph.addEdge(earlier, node, "");
        }
      }
    }
    return graph.build();
  }

  private static long walks(Incidence graph, int from, int node, int edges) {
    return edges == 0
        ? 1
        : Arrays.stream(graph.neighbours(), graph.starts()[node], graph.starts()[node + 1])
            .filter(next -> next != from)
            .mapToLong(next -> walks(graph, node, next, edges - 1))
            .sum();
  }
}
