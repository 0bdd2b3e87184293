package io.kindred.index;

import static io.kindred.index.TestCollections.ids;
import static io.kindred.index.TestCollections.ranking;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.lineage.disguise.LineageDemo;
import io.kindred.storage.Metadata;
import io.kindred.storage.TestSeed;
import io.kindred.storage.graph.RandomGraphs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(TestSeed.class)
class CursorTest {
  private static final int ITEMS = 330;
  private static final List<Object> VALUES = List.of(1L, 1.0, 2.5, "a", "é", true, List.of(3L, 0L));

  @TempDir static Path folder;
  private static KindredCollection collection;

  /** Few sizes and few values, so that nearly every page ends within a tie. */
  @BeforeAll
  static void fill() {
    Random random = TestSeed.random();
    collection = KindredCollection.openOrCreate(folder.resolve("graphs"));
    // The encoder is fitted to the first write, which is quick for a small one.
    collection.index(TestCollections.file("m.smi", "CN g0", "NC=C g1", "CNC g2").build());
    for (int segment = 0; segment < 3; segment++) {
      IndexRequest.Builder request = IndexRequest.of().train(false);
      for (int i = 0; i < ITEMS / 3 + 10; i++) {
        Map<String, Object> values = new HashMap<>(Map.of("group", (long) random.nextInt(3)));
        if (random.nextInt(5) > 0) {
          values.put("key", VALUES.get(random.nextInt(VALUES.size())));
        }
        String id = "g" + (segment * ITEMS / 3 + i) % ITEMS;
        request.graph(
            id, RandomGraphs.of(random, 1 + random.nextInt(4), false), Metadata.of(values));
      }
      collection.index(request.build());
    }
  }

  @AfterAll
  static void close() {
    collection.close();
  }

  private static List<String> walk(
      KindredCollection collection, SearchRequest.Builder request, Random random, int largestPage) {
    List<String> hits = new ArrayList<>();
    while (true) {
      int k = 1 + random.nextInt(largestPage);
      SearchResult page = collection.search(request.k(k).build());
      hits.addAll(ranking(page));
      if (page.cursor().isEmpty()) {
        return hits;
      }
      assertEquals(k, page.hits().size());
      assertTrue(hits.size() <= ITEMS, "the pages never end");
      request.cursor(page.cursor().get());
    }
  }

  @Test
  void thePagesOfEverySearchMakeUpItsFullList() {
    Random random = TestSeed.random();
    int compared = 0;
    for (int round = 0; round < 84; round++) {
      SearchRequest.Builder request =
          SearchRequest.of(Query.graph(RandomGraphs.of(random, round % 7 == 1 ? 6 : 2, false)));
      switch (round % 7) {
        case 0 -> request.mode(Mode.CONTAINS).induced(random.nextBoolean());
        case 1 -> request.mode(Mode.INSIDE);
        case 2 -> request.mode(Mode.EDIT).maxDistance(3);
        case 3 -> request.mode(Mode.SIMILAR).maxDistance(1e9);
        case 4 -> request.mode(Mode.EDIT).costs(EditCosts.parse("node-insert=1.5"));
        case 5 -> request.mode(Mode.SIMILAR);
        default -> request.mode(Mode.CONTAINS).approximate(true);
      }
      boolean sorted = random.nextBoolean();
      if (sorted) {
        request.sortBy("KEY", random.nextBoolean());
      }
      if (random.nextBoolean()) {
        request.filter("group != 1");
      }
      List<String> all = ranking(collection.search(request.all().build()));
      List<String> streamed = new ArrayList<>();
      collection.searchAll(request.build(), page -> streamed.addAll(ranking(page)));
      assertEquals(all, streamed, "round " + round);
      if (round % 7 > 4) {
        request.candidates(20);
      }
      List<String> paged = walk(collection, request, random, 40);
      assertEquals(all.size(), paged.size(), "round " + round);
      // A hit that the budget left unverified has the distance of a near miss.
      boolean byId = round % 7 == 6;
      Function<List<String>, Set<String>> given =
          hits ->
              hits.stream()
                  .map(hit -> byId ? hit.split("@", -1)[0] : hit)
                  .collect(Collectors.toSet());
      assertEquals(given.apply(all), given.apply(paged), "round " + round);
      // An approximate first page may miss hits, and a ranking sorts within each page.
      if (round % 7 < 3 || round % 7 == (sorted ? 3 : 4)) {
        assertEquals(all, paged, "round " + round);
      }
      compared += all.size();
    }
    assertTrue(compared > 10_000, "only " + compared);
  }

  @Test
  void modelsArePagedToo() throws IOException {
    Path suspect = LineageDemo.write(folder.resolve("files"));
    try (KindredCollection models = KindredCollection.openOrCreate(folder.resolve("models"))) {
      for (String prefix : List.of("a/", "b/", "c/")) {
        models.index(IndexRequest.of(folder.resolve("files/models")).idPrefix(prefix).build());
      }
      SearchRequest.Builder request = SearchRequest.of(Query.file(suspect));
      List<String> all = ranking(models.search(request.all().build()));
      assertTrue(all.size() >= 3, all.toString());
      assertEquals(all, walk(models, request, TestSeed.random(), 2));
      request = SearchRequest.of(Query.id("a/" + LineageDemo.PARENT)).k(1);
      String cursor = models.search(request.build()).cursor().orElseThrow();
      SearchRequest other = SearchRequest.of(Query.file(suspect)).cursor(cursor).build();
      assertThrows(InvalidRequestException.class, () -> models.search(other));
    }
  }

  @Test
  void writesBetweenPagesDisturbNoOtherHit() {
    try (KindredCollection small =
        TestCollections.ofSmiles(folder.resolve("small"), "CC b", "CC c", "CC d", "CC e")) {
      SearchRequest.Builder request = TestCollections.contains("C").k(2);
      request.cursor(small.search(request.build()).cursor().orElseThrow());
      small.delete(List.of("b", "c"));
      small.index(TestCollections.file("more.smi", "CC a", "CC d").build());
      SearchResult second = small.search(request.build());
      assertEquals(List.of("d", "e"), ids(second));
      assertEquals(4, second.total());
      assertEquals(Optional.empty(), second.cursor());
    }
  }

  @Test
  void aCursorOfAnotherSearchIsRefused() {
    Supplier<SearchRequest.Builder> search = () -> TestCollections.contains("*").k(2);
    String cursor = collection.search(search.get().build()).cursor().orElseThrow();
    for (SearchRequest.Builder other :
        List.of(
            TestCollections.contains("**").k(2),
            search.get().mode(Mode.EDIT),
            search.get().induced(true),
            search.get().filter("group = 1"),
            search.get().sortBy("key", false))) {
      assertTrue(refusal(other.cursor(cursor)).contains("belongs to another search"));
    }
    for (String wrong : List.of("", "!", "AAAA", cursor.substring(4), "A" + cursor)) {
      assertTrue(refusal(search.get().cursor(wrong)).contains("no cursor that a search gave"));
    }
  }

  private static String refusal(SearchRequest.Builder request) {
    return assertThrows(InvalidRequestException.class, () -> collection.search(request.build()))
        .getMessage();
  }

  @Test
  void aCancelledSearchSaysThatItIsIncomplete() {
    SearchRequest request = TestCollections.contains("*").cancelWhen(() -> true).build();
    assertFalse(collection.search(request).complete());
  }
}
