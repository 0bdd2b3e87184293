package io.kindred.index.match;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.index.Edit;
import io.kindred.index.EditCosts;
import io.kindred.index.Hit;
import io.kindred.index.IndexRequest;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.index.concurrent.Deadline;
import io.kindred.index.screen.Profile;
import io.kindred.index.screen.ScreenTerms;
import io.kindred.storage.Metadata;
import io.kindred.storage.TestSeed;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.LabelLists;
import io.kindred.storage.graph.Multigraphs;
import io.kindred.storage.graph.PackedGraph;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Holds lists as labels, and multigraphs, to their definitions. */
@ExtendWith(TestSeed.class)
class LooseLabelsTest {
  private static final int ROUNDS = Integer.getInteger("kindred.test.rounds", 1500);
  private static final List<String> LABELS =
      List.of(
          "a", "", "b", "c", LabelLists.of(List.of("a", "b")), LabelLists.of(List.of("b", "c")));

  private static Graph graph(Random random, int mostNodes) {
    Graph.Builder graph = random.nextBoolean() ? Graph.directed() : Graph.undirected();
    if (random.nextBoolean()) {
      Multigraphs.keepParallelEdges(graph);
    }
    int nodes = 1 + random.nextInt(mostNodes);
    int nodeKinds = 1 + random.nextInt(LABELS.size());
    int edgeKinds = 1 + random.nextInt(LABELS.size());
    IntStream.range(0, nodes).forEach(node -> graph.addNode(LABELS.get(random.nextInt(nodeKinds))));
    for (int left = random.nextInt(nodes * mostNodes / 2 + 2); left > 0; left--) {
      int source = random.nextInt(nodes);
      int target = random.nextInt(nodes);
      for (int copies = source != target || random.nextInt(4) == 0 ? 1 + random.nextInt(2) : 0;
          copies > 0;
          copies--) {
        graph.addEdge(source, target, LABELS.get(random.nextInt(edgeKinds)));
      }
    }
    return graph.build();
  }

  @Test
  void matchesAndScreensAgreeWithBruteForce() {
    int hits = 0;
    for (int round = 0; round < ROUNDS; round++) {
      Random random = TestSeed.random();
      Graph host = graph(random, 5);
      Graph pattern = graph(random, 3 + round % 2);
      boolean induced = round % 3 == 0;
      String story = pattern + (induced ? " induced in " : " in ") + host;
      Set<List<Integer>> expected = BruteForce.matches(host, pattern, induced);
      byte[] hostBytes = GraphCodec.encode(host);
      byte[] patternBytes = GraphCodec.encode(pattern);
      Effort effort = new Effort(Deadline.NONE);
      ContainsMatcher contains = new ContainsMatcher(pattern, induced);
      InsideMatcher inside = new InsideMatcher(host, induced);
      assertEquals(!expected.isEmpty(), contains.test(hostBytes, 0, effort) == Decision.YES, story);
      assertEquals(
          !expected.isEmpty(), inside.test(patternBytes, 0, effort) == Decision.YES, story);
      // Counting goes the way of hard pairs.
      Matches all = new Matches(0);
      contains.count(hostBytes, 0, effort, all);
      assertEquals(expected.size(), all.count(), story);
      if (!expected.isEmpty()) {
        hits++;
        assertScreensPass(hostBytes, patternBytes, story);
      }
    }
    assertTrue(hits > ROUNDS / 10 && hits < ROUNDS * 9 / 10, "both answers must occur: " + hits);
  }

  private static void assertScreensPass(byte[] host, byte[] pattern, String story) {
    ScreenTerms screen = ScreenTerms.local();
    Profile ofHost = Profile.of(new PackedGraph().load(host, 0));
    Set<Integer> has = setOf(screen.of(new PackedGraph().load(host, 0), ofHost));
    for (int tagged : screen.requiredBy(pattern, ofHost)) {
      assertTrue(
          ScreenTerms.depth(tagged) > ofHost.depth() || has.contains(ScreenTerms.term(tagged)),
          story);
    }
    Profile ofPattern = Profile.of(new PackedGraph().load(pattern, 0));
    Set<Integer> own = setOf(screen.of(new PackedGraph().load(pattern, 0), ofPattern));
    screen
        .allowedBy(host, ofPattern)
        .ifPresent(terms -> assertTrue(setOf(terms).containsAll(own), story));
  }

  private static Set<Integer> setOf(int[] terms) {
    return Arrays.stream(terms).boxed().collect(Collectors.toSet());
  }

  @Test
  void editDistanceAndSameCountEveryParallelEdge(@TempDir Path folder) {
    Random random = TestSeed.random();
    List<Graph> graphs = Stream.generate(() -> graph(random, 3)).limit(60).toList();
    IndexRequest.Builder items = IndexRequest.of().train(false);
    IntStream.range(0, graphs.size())
        .forEach(i -> items.graph("" + i, graphs.get(i), Metadata.EMPTY));
    try (KindredCollection collection = KindredCollection.openOrCreate(folder)) {
      collection.index(items.build());
      for (Graph query : graphs.subList(0, 15)) {
        Map<String, Double> near = new TreeMap<>();
        Set<String> same = new TreeSet<>();
        for (int i = 0; i < graphs.size(); i++) {
          double distance = BruteForce.editDistance(query, graphs.get(i), EditCosts.UNIT);
          if (distance <= 3) {
            near.put("" + i, distance);
          }
          if (distance == 0 && query.isDirected() == graphs.get(i).isDirected()) {
            same.add("" + i);
          }
        }
        SearchRequest edits =
            SearchRequest.of(Query.graph(query)).mode(Mode.EDIT).maxDistance(3).build();
        assertEquals(
            near,
            collection.search(edits).hits().stream()
                .collect(
                    Collectors.toMap(
                        Hit::id, hit -> hit.edits().stream().mapToDouble(Edit::cost).sum())),
            query.toString());
        SearchRequest copies = SearchRequest.of(Query.graph(query)).mode(Mode.SAME).all().build();
        assertEquals(
            same,
            collection.search(copies).hits().stream().map(Hit::id).collect(Collectors.toSet()),
            query.toString());
      }
    }
  }
}
