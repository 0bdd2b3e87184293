package io.kindred.index;

import static io.kindred.index.TestCollections.ids;
import static io.kindred.index.TestCollections.ranking;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.index.match.EditScript;
import io.kindred.storage.Metadata;
import io.kindred.storage.TestSeed;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.RandomGraphs;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Holds every shortcut to the exhaustive scan, on mixed graphs in several segments with deletions.
 */
@ExtendWith(TestSeed.class)
class ExactModesTest {
  @TempDir static Path folder;
  private static KindredCollection collection;
  private static final Map<String, Graph> GRAPHS = new TreeMap<>();

  @BeforeAll
  static void fill() {
    Random random = new Random(7);
    collection = KindredCollection.openOrCreate(folder);
    for (int batch = 0; batch < 3; batch++) {
      IndexRequest.Builder request = IndexRequest.of().train(false).tanimoto(true);
      for (int i = 0; i < 500; i++) {
        int number = random.nextInt(2500);
        Graph graph = RandomGraphs.any(random, 9);
        GRAPHS.put("g" + number, graph);
        request.graph("g" + number, graph, Metadata.of(Map.of("number", number)));
      }
      collection.index(request.build());
    }
    List<String> doomed = GRAPHS.keySet().stream().filter(id -> id.endsWith("7")).toList();
    assertEquals(doomed, collection.delete(doomed));
    doomed.forEach(GRAPHS::remove);
    assertEquals(GRAPHS.size(), collection.info().items());
  }

  @AfterAll
  static void close() {
    collection.close();
  }

  private static Graph someGraph(Random random) {
    return List.copyOf(GRAPHS.values()).get(random.nextInt(GRAPHS.size()));
  }

  @ParameterizedTest
  @EnumSource(names = {"CONTAINS", "INSIDE"})
  void containmentLosesNoHit(Mode mode) {
    long screened = 0;
    long scanned = 0;
    for (int round = 0; round < 200; round++) {
      Random random = TestSeed.random();
      Graph some = someGraph(random);
      Graph query = mode == Mode.CONTAINS ? RandomGraphs.subgraphOf(random, some) : some;
      SearchRequest.Builder request = SearchRequest.of(Query.graph(query)).mode(mode);
      request.induced(round % 3 == 0).filter(round % 4 == 0 ? "number >= 1200" : "");
      SearchResult reference = collection.search(request.all().exhaustive(true).build());
      SearchResult all = collection.search(request.exhaustive(false).build());
      String story = "round " + round + ": " + query;
      assertEquals(ranking(reference), ranking(all), story);
      assertEquals(all.hits().size(), collection.search(request.count().build()).total(), story);
      SearchResult top = collection.search(request.k(5).build());
      assertEquals(ids(all).stream().limit(5).toList(), ids(top), story);
      assertTrue(
          top.totalIsExact() ? top.total() == all.total() : top.total() <= all.total(), story);
      screened += all.candidates() - all.total();
      scanned += reference.candidates() - all.total();
    }
    assertTrue(screened < scanned / 2, screened + " of " + scanned + " misses passed the screen");
  }

  @ParameterizedTest
  @CsvSource({"[#6]-[#7], CN", "[#6]=[#6]-[#7], C=CN"})
  void smartsReadsAnyGraphByItsLabels(String smarts, String smiles) {
    List<String> expected = ids(collection, TestCollections.contains(smiles));
    assertFalse(expected.isEmpty());
    assertEquals(expected, ids(collection, SearchRequest.of(Query.smarts(smarts)).all()));
    assertEquals(
        expected, ids(collection, SearchRequest.of(Query.smarts(smarts)).all().exhaustive(true)));
  }

  @Test
  void tanimotoLosesNoHit() {
    long read = 0;
    for (int round = 0; round < 60; round++) {
      Random random = TestSeed.random();
      Graph query = round % 2 == 0 ? someGraph(random) : RandomGraphs.any(random, 9);
      SearchRequest.Builder request = SearchRequest.of(Query.graph(query)).mode(Mode.TANIMOTO);
      request.filter(round % 4 == 0 ? "number >= 1200" : "");
      if (round % 3 == 0) {
        request.maxDistance(random.nextInt(11) / 10.0);
      }
      SearchResult reference = collection.search(request.exhaustive(true).build());
      SearchResult indexed = collection.search(request.exhaustive(false).build());
      assertEquals(reference.hits(), indexed.hits(), "round " + round + ": " + query);
      read += indexed.candidates();
    }
    assertTrue(read < 40L * GRAPHS.size(), read + " graphs were read");
  }

  @Test
  void approximateContainsGivesTheVerifiedHitsFirst() {
    int nearMisses = 0;
    for (int round = 0; round < 60; round++) {
      Graph query = RandomGraphs.of(TestSeed.random(), 3 + round % 5, round % 2 == 0);
      SearchRequest.Builder request = SearchRequest.of(Query.graph(query)).mode(Mode.CONTAINS);
      request.filter(round % 4 == 0 ? "number >= 1200" : "");
      List<String> exact = ids(collection, request);
      SearchResult result = collection.search(request.approximate(true).build());
      List<Hit> hits = result.hits();
      assertEquals(10, Set.copyOf(ids(result)).size(), query.toString());
      assertEquals(exact, ids(result).subList(0, exact.size()), query.toString());
      for (int i = 0; i < hits.size(); i++) {
        assertEquals(i < exact.size(), hits.get(i).verified());
        assertEquals(i < exact.size(), hits.get(i).distance() == 0);
        assertTrue(i == 0 || hits.get(i - 1).distance() <= hits.get(i).distance());
      }
      nearMisses += hits.size() - exact.size();
    }
    assertTrue(nearMisses > 20, nearMisses + " near misses");
  }

  @Test
  void approximateEditFindsNearlyTheNearestAndClaimsNoMore() {
    int nearEnough = 0;
    for (int round = 0; round < 10; round++) {
      Query query = Query.graph(RandomGraphs.any(TestSeed.random(), 8));
      SearchRequest.Builder request = SearchRequest.of(query).mode(Mode.EDIT);
      double tenth = collection.search(request.build()).hits().get(9).distance();
      for (Hit hit : collection.search(request.approximate(true).candidates(300).build()).hits()) {
        double exact =
            Comparisons.editDistance(
                    query, Query.graph(GRAPHS.get(hit.id())), EditCosts.UNIT, Duration.ofMinutes(1))
                .distance();
        assertTrue(
            hit.verified() ? hit.distance() == exact : hit.distance() >= exact, hit.toString());
        assertEquals(hit.distance(), hit.edits().size());
        nearEnough += exact <= tenth ? 1 : 0;
      }
    }
    assertTrue(nearEnough >= 70, nearEnough + " of 100");
  }

  @Test
  void hitsComeBySizeThenById() {
    Graph.Builder node = Graph.undirected();
    node.addNode("");
    List<String> expected =
        GRAPHS.keySet().stream()
            .filter(id -> GRAPHS.get(id).nodeCount() > 0)
            .sorted(
                Comparator.comparing((String id) -> GRAPHS.get(id).nodeCount())
                    .thenComparing(id -> GRAPHS.get(id).edgeCount()))
            .toList();
    assertEquals(
        expected,
        ids(collection, SearchRequest.of(Query.graph(node.build())).mode(Mode.CONTAINS).all()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "node-insert=1",
        "node-delete=2,edge-delete=2",
        "node-relabel=5,edge-insert=0.3,edge-relabel=0",
        "node-insert=0,edge-insert=0"
      })
  void editDistanceLosesNoHit(String costs) {
    for (int round = 0; round < 10; round++) {
      Random random = TestSeed.random();
      Graph query = RandomGraphs.of(random, 2 + round / 2, round % 2 == 0);
      SearchRequest.Builder request =
          SearchRequest.of(Query.graph(query)).mode(Mode.EDIT).costs(EditCosts.parse(costs));
      request.filter(round % 3 == 0 ? "number < 300" : "");
      SearchResult every = collection.search(request.all().exhaustive(true).build());
      String story = "round " + round + ": " + query;
      request.exhaustive(false);
      for (int k : new int[] {1, 7, 60}) {
        assertEquals(
            ranking(every).subList(0, k), ranking(collection.search(request.k(k).build())), story);
      }
      double radius = every.hits().get(20).distance();
      long within = every.hits().stream().filter(hit -> hit.distance() <= radius).count();
      SearchResult near = collection.search(request.all().maxDistance(radius).build());
      assertEquals(ranking(every).subList(0, (int) within), ranking(near), story);
      assertEquals(within, collection.search(request.count().build()).total(), story);
      for (Hit hit : near.hits()) {
        assertEquals(
            hit.distance(), hit.edits().stream().mapToDouble(Edit::cost).sum(), 1e-9, story);
      }
    }
  }

  @Test
  void hnswFindsTheNeighboursAndObeysFilters(@TempDir Path other) {
    IndexRequest.Builder items = IndexRequest.of().train(false);
    GRAPHS.forEach(
        (id, graph) -> items.graph(id, graph, collection.get(id).orElseThrow().metadata()));
    try (KindredCollection graph = KindredCollection.openOrCreate(other)) {
      graph.index(items.build());
      graph.index(IndexRequest.of().train(false).hnsw(true).build());
      graph.index(
          IndexRequest.of()
              .train(false)
              .graph("g1", someGraph(new Random(0)), Metadata.EMPTY)
              .build());
      assertTrue(graph.info().hnsw());
      int same = 0;
      int fromGraph = 0;
      for (int seed = 0; seed < 30; seed++) {
        SearchRequest.Builder request =
            SearchRequest.of(Query.graph(RandomGraphs.of(new Random(seed), 8, false)));
        request.filter(seed % 2 == 0 ? "" : "number < " + 80 * seed);
        List<String> scanned = ranking(graph.search(request.exhaustive(true).build()));
        SearchResult quick = graph.search(request.exhaustive(false).candidates(60).build());
        fromGraph += seed % 2 == 0 && quick.candidates() < 100 ? 1 : 0;
        same += (int) ranking(quick).stream().filter(scanned::contains).count();
      }
      assertTrue(same >= 240, same + " of 300");
      // Where the graph is slow to find neighbours, all items are ranked instead.
      assertTrue(fromGraph >= 8, fromGraph + " of 15");
    }
  }

  @Test
  void isomorphicCopiesOfAHardGraphGetTheirOwnMappings(@TempDir Path other) {
    Random random = TestSeed.random();
    Graph hard = RandomGraphs.dense(random, 26, 0.5);
    Graph smaller = RandomGraphs.dense(random, 11, 0.5);
    IndexRequest.Builder items = IndexRequest.of().train(false);
    for (int copy = 0; copy < 4; copy++) {
      items.graph("hard" + copy, RandomGraphs.renumbered(random, hard), Metadata.EMPTY);
      items.graph(
          "smaller" + copy,
          RandomGraphs.renumbered(random, smaller),
          Metadata.of(Map.of("small", true)));
    }
    try (KindredCollection copies = KindredCollection.openOrCreate(other)) {
      copies.index(items.build());
      for (int round = 0; round < 6; round++) {
        Graph query = RandomGraphs.dense(TestSeed.random(), 10, 0.75);
        for (SearchRequest.Builder request :
            List.of(
                SearchRequest.of(Query.graph(query)).mode(Mode.CONTAINS).all(),
                SearchRequest.of(Query.graph(query)).mode(Mode.EDIT).filter("small = true").k(3))) {
          SearchResult result = copies.search(request.build());
          assertEquals(ranking(copies.search(request.exhaustive(true).build())), ranking(result));
          for (Hit hit : result.hits()) {
            int[] mapping = hit.mapping().stream().mapToInt(node -> node).toArray();
            List<Edit> edits =
                EditScript.of(
                    query,
                    copies.get(hit.id()).orElseThrow().graph().orElseThrow(),
                    mapping,
                    EditCosts.UNIT);
            assertTrue(
                result.mode() == Mode.EDIT
                    ? edits.size() == hit.distance()
                    : edits.stream().allMatch(edit -> edit.queryNodes().isEmpty()));
          }
        }
      }
    }
  }

  @Test
  void similarReturnsKHitsWheneverKPassTheFilter() {
    SearchRequest.Builder request =
        SearchRequest.of(Query.graph(someGraph(new Random(1)))).filter("number < 40");
    long passing =
        GRAPHS.keySet().stream().filter(id -> Integer.parseInt(id.substring(1)) < 40).count();
    assertEquals(10, ids(collection, request.candidates(10)).size());
    assertEquals(passing, ids(collection, request.k(100)).size());
  }

  @ParameterizedTest
  @EnumSource(names = {"CONTAINS", "INSIDE", "EDIT", "SIMILAR"})
  void aPassedDeadlineMakesTheAnswerIncomplete(Mode mode) {
    SearchRequest.Builder request =
        SearchRequest.of(Query.graph(someGraph(new Random(2)))).mode(mode);
    SearchResult result = collection.search(request.timeout(Duration.ofNanos(1)).build());
    assertFalse(result.complete());
    assertFalse(result.totalIsExact());
  }
}
