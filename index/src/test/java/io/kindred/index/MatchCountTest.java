package io.kindred.index;

import static io.kindred.index.TestCollections.contains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.index.concurrent.Deadline;
import io.kindred.index.search.CollectionView;
import io.kindred.index.search.FindingsCodec;
import io.kindred.index.search.SearchPlan;
import io.kindred.index.search.SearchPlanCodec;
import io.kindred.index.store.MessageReader;
import io.kindred.index.store.MessageWriter;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.RandomGraphs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MatchCountTest {
  @TempDir static Path folder;
  private static KindredCollection collection;

  @BeforeAll
  static void index() {
    collection =
        TestCollections.ofSmiles(
            folder,
            "c1ccccc1 benzene",
            "OCC(O)CO glycerol",
            "FC(F)(F)C(F)C fluoride",
            "CC1CCC(C=C)CC1 ring",
            "N[C@@H](C)C(=O)N[C@H](C)C(=O)O peptide");
    Graph dense = RandomGraphs.dense(new Random(1), 300, 0.5);
    collection.index(IndexRequest.of().graph("dense", dense, Metadata.EMPTY).train(false).build());
  }

  @AfterAll
  static void close() {
    collection.close();
  }

  private static Hit hit(SearchRequest.Builder request, String id) {
    List<Hit> hits = collection.search(request.build()).hits();
    return hits.stream().filter(hit -> hit.id().equals(id)).findAny().orElseThrow();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "c1ccccc1 | benzene | 12",
        "[OH][CX4] | glycerol | 3",
        "[$(C[OH])]-[CH2] | glycerol | 2",
        "O.O | glycerol | 6",
        "C(F)F | fluoride | 6",
        "[#1,F]C(F)F | fluoride | 6",
        "[#1,F][CD3] | fluoride | 2",
        "C@C | ring | 12",
        "C-;!@C | ring | 4",
        "C-,=C!@C@C | ring | 2",
        "(O.O) | glycerol | 6"
      })
  void smartsAreCountedAndListed(String smarts, String id, int count) {
    SearchRequest.Builder request = SearchRequest.of(Query.smarts(smarts)).allMatches();
    Hit hit = hit(request, id);
    assertEquals(count, hit.matchCount().orElseThrow());
    assertTrue(hit.matchCountIsExact());
    assertEquals(count, Set.copyOf(hit.mappings()).size());
    assertTrue(hit.mappings().contains(hit.mapping()));
  }

  @Test
  void theListIsCutAndTheCountIsNot() {
    Hit hit = hit(contains("c1ccccc1").matches(5), "benzene");
    assertEquals(12, hit.matchCount().orElseThrow());
    assertEquals(5, hit.mappings().size());
    assertEquals(List.of(), hit(contains("c1ccccc1").matches(0), "benzene").mappings());
    assertTrue(hit(contains("c1ccccc1"), "benzene").matchCount().isEmpty());
  }

  @Test
  void stereoAndTheModeInsideAreHeeded() {
    SearchRequest.Builder alanine = contains("N[C@@H](C)C=O").matches(0);
    assertEquals(2, hit(alanine, "peptide").matchCount().orElseThrow());
    assertEquals(1, hit(alanine.stereo(true), "peptide").matchCount().orElseThrow());
    Hit inside = hit(contains("c1ccccc1-c1ccccc1").mode(Mode.INSIDE).matches(1), "benzene");
    assertEquals(24, inside.matchCount().orElseThrow());
    assertEquals(12, inside.mappings().get(0).size());
  }

  @Test
  void aCountThatIsCutShortSaysSo() {
    AtomicInteger looks = new AtomicInteger();
    SearchResult result =
        collection.search(
            SearchRequest.of(Query.graph(RandomGraphs.dense(new Random(1), 7, 0.7)))
                .mode(Mode.CONTAINS)
                .matches(2)
                .cancelWhen(() -> looks.incrementAndGet() > 200)
                .build());
    Hit hit = result.hits().get(0);
    assertFalse(hit.matchCountIsExact());
    assertTrue(hit.matchCount().orElseThrow() > 1);
    assertEquals(2, hit.mappings().size());
    assertTrue(result.warnings().toString().contains("only a lower bound"));
  }

  @Test
  void aCountThatOverflowsSaysSo() {
    SearchRequest.Builder loose =
        SearchRequest.of(Query.graph(RandomGraphs.dense(new Random(1), 40, 0)));
    SearchResult result = collection.search(loose.mode(Mode.CONTAINS).matches(0).build());
    assertEquals((1L << 53) - 1, result.hits().get(0).matchCount().orElseThrow());
    assertFalse(result.hits().get(0).matchCountIsExact());
    assertTrue(result.warnings().toString().contains("counting stops at"));
  }

  @Test
  void theRequestAndTheMatchesPassThroughAShardsMessages() throws IOException {
    SearchRequest request = contains("CCO").matches(2).build();
    try (CollectionView view = collection.home.view()) {
      SearchPlan plan =
          new SearchPlan(view.manifest(), request.query.resolver.resolve(view), request.options);
      SearchPlan received = SearchPlanCodec.read(SearchPlanCodec.write(plan), view.manifest());
      MessageWriter answer = new MessageWriter();
      FindingsCodec.write(view.search(received, Deadline.NONE), answer);
      List<Hit> hits =
          MessageReader.read(answer.toBytes(), in -> FindingsCodec.read(in, plan.cut()))
              .toResult(plan, 0)
              .hits();
      assertEquals(4, hits.get(0).matchCount().orElseThrow());
      assertEquals(collection.search(request).hits(), hits);
    }
  }

  @Test
  void whatCannotCountRefusesByName() {
    Map.of(
            "not to same", contains("CC").mode(Mode.SAME),
            "not to edit", contains("CC").mode(Mode.EDIT),
            "approximate", contains("CC").approximate(true),
            "returns no hits", contains("CC").count(),
            "tautomers", contains("CC").ignore(Ignore.TAUTOMER))
        .forEach(
            (cause, request) -> {
              SearchRequest counting = request.matches(1).build();
              Exception refusal =
                  assertThrows(InvalidRequestException.class, () -> collection.search(counting));
              assertTrue(refusal.getMessage().contains(cause), refusal.getMessage());
            });
  }
}
