package io.kindred.opensearch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.index.CollectionInfo;
import io.kindred.index.Contents;
import io.kindred.index.EditCosts;
import io.kindred.index.KindredCollection;
import io.kindred.index.ListRequest;
import io.kindred.index.Mode;
import io.kindred.index.PairsRequest;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.index.SearchResult;
import io.kindred.index.json.JsonText;
import io.kindred.index.json.Replies;
import io.kindred.server.KindredServer;
import io.kindred.server.ServerOptions;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every option of a search for graphs, on three shards against the folder. */
class GraphSearchTest {
  private static final int SIZE = 900;
  private static Twins twins;

  @BeforeAll
  static void load(@TempDir Path folder) throws Exception {
    twins = Twins.of(folder, Twins.molecules("m", SIZE).tanimoto(true), "graphs");
  }

  @AfterAll
  static void close() {
    twins.close();
  }

  private static SearchRequest.Builder search(Mode mode, String smiles) {
    return SearchRequest.of(Query.smiles(smiles)).mode(mode);
  }

  private static List<Supplier<SearchRequest.Builder>> searches() {
    return List.of(
        () -> search(Mode.CONTAINS, "CCO"),
        () -> search(Mode.CONTAINS, "CC=O").induced(true),
        () -> search(Mode.INSIDE, "CCOC(=O)c1ccc(cc1)NC(C)CS"),
        () -> SearchRequest.of(Query.smarts("[$([#6]=O)]~[N,O;!R]")),
        () -> search(Mode.EDIT, "CCNC(=O)C").maxDistance(3),
        () -> search(Mode.TANIMOTO, "CCNC(=O)C").maxDistance(0.8),
        () -> search(Mode.EDIT, "CCOCC").costs(EditCosts.parse("node-relabel=0.3")),
        () -> search(Mode.CONTAINS, "CCC").matches(2),
        () -> SearchRequest.of(Query.id("m17")).exhaustive(true));
  }

  @Test
  void everyModeFindsTheSameWithFiltersAndSorts() {
    for (Supplier<SearchRequest.Builder> search : searches()) {
      assertEquals(7, twins.same(search.get().k(7)).hits().size());
      twins.same(search.get().k(20).filter("weight < 9 and not source = \"lab1\""));
      twins.same(search.get().k(20).sortBy("weight", true));
      twins.same(search.get().k(20).sortBy("source", false).exhaustive(true));
    }
  }

  @Test
  void countsAndWholeListsAreExact() {
    for (Supplier<SearchRequest.Builder> search : searches().subList(0, 6)) {
      SearchResult count = twins.same(search.get().count());
      assertTrue(count.totalIsExact());
      assertEquals(count.total(), twins.same(search.get().all()).hits().size());
      List<String> streamed = new ArrayList<>();
      twins.remote().searchAll(search.get().build(), page -> streamed.addAll(Twins.ranking(page)));
      assertEquals(count.total(), streamed.size());
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void pagesFollowEachOtherWithTheFoldersCursors(boolean sorted) {
    for (Supplier<SearchRequest.Builder> search : searches()) {
      SearchRequest.Builder request = search.get().k(6);
      if (sorted) {
        request.sortBy("weight", false);
      }
      for (int page = 0; page < 2; page++) {
        Optional<String> cursor = twins.same(request).cursor();
        assertEquals(twins.embedded().search(request.build()).cursor(), cursor);
        request.cursor(cursor.orElseThrow());
      }
    }
  }

  @Test
  void theBucketsFindAStoredGraphAmongFewCandidates() {
    SearchResult result =
        twins.remote().search(SearchRequest.of(Query.id("m17")).k(1).candidates(20).build());
    assertEquals(0, result.hits().get(0).distance());
    assertTrue(result.candidates() <= 20L * Twins.REPLICATED.count(), "" + result.candidates());
  }

  @Test
  void approximateSearchesMergeTheShardsHits() {
    assertEquals(
        10,
        twins.same(search(Mode.CONTAINS, "CCOC(=O)C(Br)(Br)CCS").approximate(true)).hits().size());
    SearchRequest nearest =
        SearchRequest.of(Query.id("m17")).mode(Mode.EDIT).approximate(true).build();
    assertEquals(0, twins.remote().search(nearest).hits().get(0).distance());
  }

  @Test
  void aNameThatOneShardHasIsKnownToAll() {
    assertEquals(1, twins.same(search(Mode.CONTAINS, "C").filter("rare = \"yes\"")).total());
    assertEquals(
        "m5", twins.same(search(Mode.CONTAINS, "C").sortBy("rare", false)).hits().get(0).id());
  }

  @Test
  void wrongRequestsAreRefusedInTheSameWords() {
    twins.sameRefusal(search(Mode.CONTAINS, "CC").filter("colour = 1"));
    twins.sameRefusal(search(Mode.CONTAINS, "CC").filter("weight <"));
    twins.sameRefusal(search(Mode.CONTAINS, "CC").cursor("nonsense"));
    twins.sameRefusal(search(Mode.SIMILAR, "CC").encoder("none"));
    twins.sameRefusal(search(Mode.LINEAGE, "CC"));
    twins.sameRefusal(SearchRequest.of(Query.id("absent")));
    twins.sameRefusal(SearchRequest.of(Query.smarts("[C")));
  }

  @Test
  void aPassedDeadlineReachesTheShards() {
    SearchResult late =
        twins.remote().search(search(Mode.CONTAINS, "CC").timeout(Duration.ofNanos(1)).build());
    assertFalse(late.complete() || late.totalIsExact());
    assertEquals(0, late.verified());
  }

  @Test
  void itemsAndTheDescriptionAreTheFolders() {
    for (String id : List.of("m0", "m5", "m899", "absent")) {
      assertEquals(twins.embedded().get(id), twins.remote().get(id));
    }
    CollectionInfo info = twins.remote().info();
    assertEquals(SIZE, info.items());
    assertEquals(twins.embedded().info().encoders(), info.encoders());
    assertEquals(List.of("rare", "source", "weight"), info.metadataNames());
    assertEquals(
        new Contents(twins.embedded()).idsStartingWith("m8", 8),
        new Contents(twins.remote()).idsStartingWith("m8", 8));
  }

  @Test
  void aServerReadsTheClusterAndRefusesToWrite() throws Exception {
    ServerOptions options = ServerOptions.local(0, problem -> {});
    try (KindredServer server = KindredServer.start(TestCluster.get().url("graphs"), options)) {
      String base = server.url() + "/v1/collections/graphs";
      String query = "{\"query\": {\"smiles\": \"CCO\"}, \"mode\": \"contains\", \"k\": 3}";
      String reply = TestCluster.send("POST", URI.create(base + "/search"), query).body();
      List<String> hits =
          Twins.hits(twins.embedded().search(search(Mode.CONTAINS, "CCO").k(3).build()));
      assertTrue(reply.contains(String.join(",", hits)), reply);
      for (String path : List.of("", "/overview", "/ids?prefix=m1", "/items/m3")) {
        assertEquals(200, TestCluster.send("GET", URI.create(base + path), "").statusCode(), path);
      }
      String overview = TestCluster.send("GET", URI.create(base + "/overview"), "").body();
      assertTrue(overview.contains("can only be read"), overview);
      for (String write : List.of("POST /items", "DELETE /items/m3", "POST /jobs")) {
        String[] parts = write.split(" ", -1);
        HttpResponse<String> refused =
            TestCluster.send(parts[0], URI.create(base + parts[1]), "{}");
        assertEquals(4, refused.statusCode() / 100);
        assertTrue(refused.body().contains("can only be read"), refused.body());
      }
    }
  }

  @Test
  void listsFacetsPairsAndDumpsAreTheFoldersToo() throws IOException {
    List<String> names = List.of("source", "rings");
    for (SearchRequest.Builder request :
        List.of(search(Mode.CONTAINS, "CO"), search(Mode.TANIMOTO, "CCO"))) {
      request
          .facets(names)
          .fields(List.of("formula"))
          .filter("id starts with 'm1' and weight exists");
      assertEquals(
          twins.embedded().search(request.build()).facets(), twins.sameRanking(request).facets());
    }
    ListRequest listing =
        ListRequest.of().filter("weight > 3").fields(names).facets(names).limit(70).build();
    PairsRequest duplicates = PairsRequest.of(Mode.SAME).filter("weight < 2").build();
    List<List<Object>> replies = new ArrayList<>();
    for (KindredCollection collection : List.of(twins.embedded(), twins.remote())) {
      List<Object> own = new ArrayList<>();
      collection.listAll(listing, page -> own.add(JsonText.of(Replies.page(page))));
      own.add(collection.pairs(duplicates, pair -> {}).clusters());
      ByteArrayOutputStream dump = new ByteArrayOutputStream();
      assertEquals(SIZE, collection.dump(dump));
      own.add(dump.toString(UTF_8));
      replies.add(own);
    }
    assertEquals(replies.get(0), replies.get(1));
  }
}
