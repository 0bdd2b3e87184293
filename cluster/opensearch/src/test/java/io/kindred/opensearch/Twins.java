package io.kindred.opensearch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.index.IndexRequest;
import io.kindred.index.KindredCollection;
import io.kindred.index.SearchRequest;
import io.kindred.index.SearchResult;
import io.kindred.index.json.JsonText;
import io.kindred.index.json.Replies;
import io.kindred.index.remote.ClusterLoad;
import io.kindred.storage.KindredException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Function;

/** One collection, in its folder and in the cluster. */
record Twins(KindredCollection embedded, KindredCollection remote) implements AutoCloseable {
  static final ClusterLoad.Shards REPLICATED = new ClusterLoad.Shards(3, 1);

  private static final String[] GROUPS = {
    "C", "N", "O", "CC", "C(=O)", "C(C)", "c1ccc(cc1)", "C=C", "S"
  };

  static Twins of(Path folder, IndexRequest.Builder items, String name)
      throws IOException, InterruptedException {
    KindredCollection embedded = KindredCollection.openOrCreate(folder);
    embedded.index(items.train(false).build());
    return new Twins(embedded, TestCluster.get().load(folder, name, REPLICATED));
  }

  /** Seeded chains of a few groups, so that many are equal and ties abound. Only one has "rare". */
  static IndexRequest.Builder molecules(String prefix, int count) {
    Random random = new Random(count);
    StringBuilder table = new StringBuilder("id,smiles,weight,source,rare\n");
    for (int i = 0; i < count; i++) {
      table.append(prefix).append(i).append(",C");
      random
          .ints(1 + random.nextInt(5), 0, GROUPS.length)
          .forEach(group -> table.append(GROUPS[group]));
      String weight = i % 7 == 0 ? "" : Double.toString(random.nextInt(40) / 2.0);
      table.append(",%s,lab%d,%s\n".formatted(weight, i % 3, i == 5 ? "yes" : ""));
    }
    return IndexRequest.of()
        .file("molecules.csv", table.toString().getBytes(UTF_8))
        .strict(true)
        .train(false);
  }

  /** Each hit as a reply shows it, with its evidence and metadata. */
  static List<String> hits(SearchResult result) {
    return result.hits().stream().map(hit -> JsonText.of(Replies.hit(hit, result.mode()))).toList();
  }

  static List<String> ranking(SearchResult result) {
    return result.hits().stream().map(hit -> hit.id() + "@" + hit.distance()).toList();
  }

  /** Holds the cluster to the folder's hits, evidence and total, and returns its result. */
  SearchResult same(SearchRequest.Builder request) {
    return same(request, Twins::hits);
  }

  /** The same for searches in which a hit has several equally good mappings. */
  SearchResult sameRanking(SearchRequest.Builder request) {
    return same(request, Twins::ranking);
  }

  private SearchResult same(
      SearchRequest.Builder request, Function<SearchResult, List<String>> shown) {
    SearchResult expected = embedded.search(request.build());
    SearchResult found = remote.search(request.build());
    assertEquals(expected.warnings(), found.warnings());
    assertTrue(expected.complete() && found.complete());
    assertEquals(expected.mode(), found.mode());
    assertEquals(shown.apply(expected), shown.apply(found));
    if (expected.totalIsExact() && found.totalIsExact()) {
      assertEquals(expected.total(), found.total());
    }
    return found;
  }

  /** Both refuse the request in the same words. */
  void sameRefusal(SearchRequest.Builder request) {
    KindredException expected =
        assertThrows(KindredException.class, () -> embedded.search(request.build()));
    KindredException found =
        assertThrows(expected.getClass(), () -> remote.search(request.build()));
    assertEquals(expected.getMessage(), found.getMessage());
  }

  @Override
  public void close() {
    embedded.close();
    remote.close();
  }
}
