package io.kindred.index;

import static io.kindred.index.TestCollections.contains;
import static io.kindred.index.TestCollections.ids;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.kindred.storage.Metadata;
import io.kindred.storage.Progress;
import io.kindred.storage.graph.chem.Smiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Listing, updating and deleting items. */
class ItemsTest {
  @TempDir Path folder;
  private KindredCollection collection;

  @BeforeEach
  void open() {
    collection = KindredCollection.openOrCreate(folder);
  }

  @AfterEach
  void close() {
    collection.close();
  }

  private void add(String id, Map<String, ?> metadata) {
    collection.index(
        IndexRequest.of()
            .graph(id, Smiles.parse("CO"), Metadata.of(metadata))
            .train(false)
            .build());
  }

  private Map<String, Object> metadata(String id) {
    return collection.get(id).orElseThrow().metadata().asMap();
  }

  private void addMany(int count) {
    IndexRequest.Builder request = IndexRequest.of().train(false);
    for (int i = 0; i < count; i++) {
      request.graph("m" + i, Smiles.parse("C".repeat(1 + i % 5)), Metadata.of(Map.of("n", i)));
    }
    collection.index(request.build());
  }

  @Test
  void pagesGiveEachLiveItemOnceInTheOrderOfIds() {
    addMany(40);
    add("m7", Map.of("n", 7));
    add("é", Map.of("n", 1));
    collection.delete(List.of("m11"));
    List<String> expected =
        Stream.concat(
                IntStream.range(0, 30).filter(i -> i != 11).mapToObj(i -> "m" + i), Stream.of("é"))
            .sorted()
            .toList();
    for (int limit : List.of(1, 7, 30, 31)) {
      List<String> listed = new ArrayList<>();
      collection.listAll(
          ListRequest.of().filter("n < 30").limit(limit).build(),
          page -> {
            assertEquals(30, page.total());
            assertFalse(page.items().isEmpty());
            page.items().forEach(item -> listed.add(item.id()));
          });
      assertEquals(expected, listed);
    }
    assertThrows(InvalidRequestException.class, () -> ListRequest.of().cursor("bm90aGluZw"));
  }

  @Test
  void aListShowsChosenFieldsAndCountsValuesOnAllPages() {
    add("a", Map.of("Kind", "x", "tags", List.of("p", "q", "p"), "n", 2));
    add("b", Map.of("kind", "y", "tags", List.of("q"), "n", 2.0));
    add("c", Map.of("kind", "y"));
    ItemPage page =
        collection.list(
            ListRequest.of()
                .limit(1)
                .fields(List.of("formula", "kind"))
                .facets(List.of("kind", "tags", "n"))
                .build());
    assertEquals("{formula=CH4O, Kind=x}", page.items().get(0).metadata().toString());
    assertEquals(
        Map.of(
            "kind", List.of(new FacetCount("y", 2), new FacetCount("x", 1)),
            "tags", List.of(new FacetCount("q", 2), new FacetCount("p", 1)),
            "n", List.of(new FacetCount(2L, 2))),
        page.facets());
    assertThrows(
        InvalidRequestException.class,
        () -> collection.list(ListRequest.of().fields(List.of("knid")).build()));
  }

  @Test
  void aSearchCountsFacetsOverAllItsHitsAndARankingOverThoseItReturns() {
    addMany(20);
    List<FacetCount> ofAll =
        List.of(new FacetCount(3L, 4), new FacetCount(4L, 4), new FacetCount(5L, 4));
    Query butane = Query.smiles("CCCC");
    for (SearchRequest.Builder request :
        List.of(
            contains("CCC").k(1),
            contains("CCC").count(),
            SearchRequest.of(butane).mode(Mode.EDIT).maxDistance(2).k(1))) {
      SearchResult result = collection.search(request.facets(List.of("heavy_atoms")).build());
      assertEquals(Map.of("heavy_atoms", ofAll), result.facets());
    }
    SearchRequest.Builder nearest = SearchRequest.of(butane).k(3).facets(List.of("heavy_atoms"));
    SearchResult ranked =
        collection.search(nearest.sortBy("n", true).fields(List.of("formula")).build());
    assertEquals(Map.of("heavy_atoms", List.of(new FacetCount(4L, 3))), ranked.facets());
    assertEquals(List.of("m18", "m13", "m3"), ids(ranked));
    assertEquals(Map.of("formula", "C4H10"), ranked.hits().get(0).metadata().asMap());
  }

  @Test
  void anUpdateMergesAndNullRemoves() {
    add(
        "a",
        Map.of("LogP", 1, "kept", true, "old", Map.of("x", 1), "deep", Map.of("x", 1, "y", 2)));
    Map<String, Object> change = new HashMap<>(Map.of("logp", 2.5, "tags", List.of("t")));
    change.put("old", null);
    change.put("deep", Collections.singletonMap("x", null));
    assertEquals(List.of(" a"), collection.updateMetadata(Map.of(" a", change, "none", change)));
    assertEquals(
        Map.of("logp", 2.5, "kept", true, "tags", List.of("t"), "deep.y", 2L), metadata("a"));
    assertEquals(List.of("a"), ids(collection, contains("CO").filter("logp > 2")));
    assertEquals(
        List.of("a"), ids(collection, SearchRequest.of(Query.smiles("CO")).maxDistance(0)));
  }

  @Test
  void concurrentUpdatesOfOneItemAllHold() {
    add("a", Map.of());
    IntStream.range(0, 8)
        .mapToObj(
            i ->
                CompletableFuture.runAsync(
                    () -> collection.updateMetadata(Map.of("a", Map.of("v" + i, i))),
                    task -> new Thread(task).start()))
        .toList()
        .forEach(CompletableFuture::join);
    assertEquals(8, metadata("a").size());
  }

  @Test
  void aLargeUpdateKeepsWhatSmallWritesDidMeanwhile() {
    addMany(1100);
    Map<String, Map<String, Object>> changes = new HashMap<>();
    IntStream.range(0, 1100).forEach(i -> changes.put("m" + i, Map.of("seen", true)));
    Progress meanwhile =
        (stage, done, total) -> {
          if (stage.equals("committing")) {
            add("m1", Map.of("fresh", 1));
            collection.updateMetadata(Map.of("m2", Map.of("n", -2)));
            assertEquals(2, collection.deleteMatching("n = 3 or id = 'm4'"));
          }
        };
    collection.updateMetadata(changes, meanwhile);
    assertEquals(Map.of("fresh", 1L, "seen", true), metadata("m1"));
    assertEquals(Map.of("n", -2L, "seen", true), metadata("m2"));
    assertEquals(1098, collection.info().items());
    assertEquals(1098, collection.list(ListRequest.of().filter("seen = true").build()).total());
    assertEquals(List.of(), collection.check());
  }

  @Test
  void aDeleteByFilterTakesJustWhatAListShows() {
    addMany(20);
    assertEquals(8, collection.deleteMatching("heavy_atoms > 3"));
    assertEquals(0, collection.deleteMatching("heavy_atoms > 3"));
    for (String slip : List.of(" ", "m not exists")) {
      assertThrows(InvalidRequestException.class, () -> collection.deleteMatching(slip));
    }
    assertEquals(12, collection.info().items());
  }
}
