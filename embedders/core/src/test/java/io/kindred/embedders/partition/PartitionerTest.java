package io.kindred.embedders.partition;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.position.Adjacency;
import io.kindred.storage.TestSeed;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(TestSeed.class)
class PartitionerTest {
  private static Adjacency graph(int nodes, BiPredicate<Integer, Integer> joined) {
    int[] pairs =
        IntStream.range(0, nodes * nodes)
            .filter(pair -> pair / nodes < pair % nodes && joined.test(pair / nodes, pair % nodes))
            .toArray();
    return Adjacency.undirected(
        nodes,
        Arrays.stream(pairs).map(pair -> pair / nodes).toArray(),
        Arrays.stream(pairs).map(pair -> pair % nodes).toArray());
  }

  private static long cut(Adjacency graph, List<int[]> parts) {
    long ends = 0;
    for (int[] part : parts) {
      for (int node : part) {
        ends +=
            Arrays.stream(graph.neighbours(node))
                .filter(n -> Arrays.binarySearch(part, n) < 0)
                .count();
      }
    }
    return ends / 2;
  }

  @ParameterizedTest
  @EnumSource
  void partsAreDisjointBalancedAndCoverTheNodes(Partitioner partitioner) {
    for (int round = 0; round < 300; round++) {
      Random random = TestSeed.random();
      int nodes = random.nextInt(90);
      int wanted = 1 + random.nextInt(20);
      double density = 4 * random.nextDouble() / (nodes + 1);
      List<int[]> parts =
          partitioner.split(graph(nodes, (a, b) -> random.nextDouble() < density), wanted, random);

      assertEquals(Math.min(nodes, wanted), parts.size(), "round " + round);
      assertArrayEquals(
          IntStream.range(0, nodes).toArray(),
          parts.stream().flatMapToInt(Arrays::stream).sorted().toArray());
      for (int[] part : parts) {
        assertTrue(part.length >= 1 && part.length <= 1.25 * nodes / wanted + 1, "round " + round);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 9, 40})
  void twoCliquesSplitAtTheirBridge(int size) {
    Adjacency cliques = graph(2 * size, (a, b) -> a % 2 == b % 2 || (a == 0 && b == 1));
    for (int seed = 0; seed < 10; seed++) {
      assertEquals(1, cut(cliques, Partitioner.MIN_CUT.split(cliques, 2, new Random(seed))));
    }
  }

  @Test
  void cutsAGridNearlyAsWellAsStraightLinesAndFarBetterThanChance() {
    Adjacency grid = graph(400, (a, b) -> b - a == 20 || (b - a == 1 && b % 20 != 0));

    assertTrue(cut(grid, Partitioner.MIN_CUT.split(grid, 4, new Random(1))) <= 50, "40 is best");
    assertTrue(cut(grid, Partitioner.RANDOM.split(grid, 4, new Random(1))) > 500);
  }

  @Test
  void growsByHopsAndDropsEdges() {
    Adjacency path = graph(200, (a, b) -> b - a == 1);

    assertArrayEquals(new int[] {3, 4, 5, 6, 7}, path.grow(new int[] {5}, 2));
    Adjacency thinned = path.dropEdges(0.3, new Random(1));
    assertEquals(
        140, IntStream.range(0, 200).map(node -> thinned.neighbours(node).length).sum() / 2.0, 15);
  }
}
