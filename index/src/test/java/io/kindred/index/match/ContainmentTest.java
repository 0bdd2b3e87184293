package io.kindred.index.match;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.index.concurrent.Deadline;
import io.kindred.storage.TestSeed;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.RandomGraphs;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(TestSeed.class)
class ContainmentTest {
  private final Effort effort = new Effort(Deadline.NONE);

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void bothMatchersAgreeWithBruteForce(boolean induced) {
    int hits = 0;
    for (int round = 0; round < 1500; round++) {
      Random random = TestSeed.random();
      Graph first = RandomGraphs.any(random, 6);
      Graph pattern =
          round % 2 == 0 ? RandomGraphs.subgraphOf(random, first) : RandomGraphs.any(random, 4);
      Matcher contains = new ContainsMatcher(pattern, induced);
      for (Graph host : List.of(RandomGraphs.any(random, 6), first)) {
        String story = "round " + round + ": " + pattern + " in " + host;
        boolean expected = BruteForce.contains(host, pattern, induced);
        Decision decision = expected ? Decision.YES : Decision.NO;
        assertEquals(decision, contains.test(GraphCodec.encode(host), 0, effort), story);
        Matcher inside = new InsideMatcher(host, induced);
        assertEquals(decision, inside.test(GraphCodec.encode(pattern), 0, effort), story);
        if (expected) {
          hits++;
          assertTrue(BruteForce.isMatch(host, pattern, contains.mapping(), induced), story);
          int[] inverse = inverse(inside.mapping(), pattern.nodeCount());
          assertTrue(BruteForce.isMatch(host, pattern, inverse, induced), story);
        }
      }
    }
    assertTrue(hits > 600 && hits < 2400, "both answers must be common: " + hits);
  }

  private static int[] inverse(int[] mapping, int size) {
    int[] inverse = new int[size];
    for (int node = 0; node < mapping.length; node++) {
      if (mapping[node] >= 0) {
        inverse[mapping[node]] = node;
      }
    }
    return inverse;
  }

  @Test
  void runningOutOfEffortOrTimeIsNotNo() {
    byte[] host = GraphCodec.encode(RandomGraphs.dense(new Random(1), 90, 0.5));
    Matcher clique = new ContainsMatcher(RandomGraphs.dense(new Random(1), 14, 1), false);
    assertEquals(Decision.UNDECIDED, clique.test(host, 0, effort.allow(1000)));
    assertEquals(
        Decision.UNDECIDED, clique.test(host, 0, new Effort(Deadline.after(Duration.ZERO))));
    assertEquals(Decision.NO, clique.test(host, 0, effort.allow(Long.MAX_VALUE)));
  }

  /** Small pairs end before the filtered search begins, so these are larger and dense. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void skippingTwinsLosesNoMatchAmongCliques(boolean induced) {
    int hits = 0;
    for (int round = 0; round < 400; round++) {
      Random random = TestSeed.random();
      Graph host = cliques(random, 11);
      Graph pattern = cliques(random, 7 + round % 2);
      boolean expected = BruteForce.contains(host, pattern, induced);
      Decision found =
          new ContainsMatcher(pattern, induced).test(GraphCodec.encode(host), 0, effort);
      assertEquals(expected ? Decision.YES : Decision.NO, found, "round " + round);
      hits += expected ? 1 : 0;
    }
    assertTrue(hits > 20 && hits < 380, "both answers must occur: " + hits);
  }

  /** Each node joins some of three cliques. */
  private static Graph cliques(Random random, int nodes) {
    int[] memberships = random.ints(nodes, 1, 7).toArray();
    Graph.Builder graph = Graph.undirected();
    for (int node = 0; node < nodes; node++) {
      graph.addNode("");
      for (int other = 0; other < node; other++) {
        if ((memberships[node] & memberships[other]) != 0) {
          graph.addEdge(other, node, "");
        }
      }
    }
    return graph.build();
  }
}
