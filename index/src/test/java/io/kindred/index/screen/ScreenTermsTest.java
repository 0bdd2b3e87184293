package io.kindred.index.screen;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.TestSeed;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.PackedGraph;
import io.kindred.storage.graph.RandomGraphs;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(TestSeed.class)
class ScreenTermsTest {
  private static PackedGraph packed(Graph graph) {
    return new PackedGraph().load(GraphCodec.encode(graph), 0);
  }

  private static Set<Integer> setOf(int[] terms) {
    return Arrays.stream(terms).boxed().collect(Collectors.toSet());
  }

  @Test
  void aGraphHasEveryTermOfItsSubgraphs() {
    Set<Integer> depths = new HashSet<>();
    for (int round = 0; round < 600; round++) {
      Random random = TestSeed.random();
      Graph host = RandomGraphs.any(random, 30);
      Graph part = RandomGraphs.subgraphOf(random, host);
      ScreenTerms terms = ScreenTerms.local();
      Profile profile = Profile.of(packed(host));
      depths.add(profile.depth());
      Set<Integer> indexed = setOf(terms.of(packed(host), profile));
      for (int tagged : terms.requiredBy(GraphCodec.encode(part), profile)) {
        boolean binds = ScreenTerms.depth(tagged) <= profile.depth();
        assertTrue(
            !binds || indexed.contains(ScreenTerms.term(tagged)), "contains, round " + round);
      }
      Profile partProfile = Profile.of(packed(part));
      Set<Integer> needed = setOf(terms.of(packed(part), partProfile));
      Optional<int[]> allowed = terms.allowedBy(GraphCodec.encode(host), partProfile);
      assertTrue(
          allowed.isEmpty() || setOf(allowed.get()).containsAll(needed), "inside, round " + round);
    }
    assertTrue(depths.size() >= 4, "graphs of many densities must occur: " + depths);
  }

  @Test
  void termsDoNotDependOnNodeNumbers() {
    for (int round = 0; round < 100; round++) {
      Random random = TestSeed.random();
      Graph graph = RandomGraphs.any(random, 20);
      Profile profile = Profile.of(packed(graph));
      assertEquals(
          setOf(ScreenTerms.local().of(packed(graph), profile)),
          setOf(ScreenTerms.local().of(packed(RandomGraphs.renumbered(random, graph)), profile)));
    }
  }

  @Test
  void aCliqueIsIndexedShallowly() {
    Graph.Builder clique = Graph.undirected();
    for (int node = 0; node < 200; node++) {
      clique.addNode("");
      for (int other = 0; other < node; other++) {
        clique.addEdge(other, node, "");
      }
    }
    assertEquals(1, Profile.of(packed(clique.build())).depth());
  }
}
