package io.kindred.opensearch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.index.Contents;
import io.kindred.index.IndexRequest;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Mode;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.storage.TestData;
import io.kindred.storage.TestSeed;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.graph.read.GraphRecord;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Real molecules and models. {@code -Dkindred.allQueries=true} runs every query, not a sample. */
@ExtendWith(TestSeed.class)
class OracleTest {
  @TempDir Path folder;

  private Twins twins(String data, String name) throws Exception {
    return Twins.of(folder, IndexRequest.of(TestData.path(data)), name);
  }

  private static <T> List<T> sample(List<T> all, int size) {
    return sample(all, size, TestSeed.random());
  }

  private static <T> List<T> sample(List<T> all, int size, Random random) {
    List<T> shuffled = new ArrayList<>(all);
    Collections.shuffle(shuffled, random);
    return Boolean.getBoolean("kindred.allQueries") ? all : shuffled.subList(0, size);
  }

  @Test
  void containmentGivesTheFoldersHits() throws Exception {
    List<GraphRecord> queries =
        GraphFiles.readAll(TestData.path("oracles/pubchem-contains-queries.smi"));
    long hits = 0;
    try (Twins pubchem = twins("graphs/molecules/pubchem-100k.smi.gz", "pubchem")) {
      for (GraphRecord query : sample(queries, 100)) {
        SearchRequest.Builder request =
            SearchRequest.of(Query.graph(query.graph())).mode(Mode.CONTAINS);
        hits += pubchem.sameRanking(request.all()).total();
        pubchem.sameRanking(request.k(10));
      }
    }
    assertTrue(hits > 4000, hits + " hits");
  }

  @Test
  void editDistanceGivesTheFoldersHitsAndThePairsOfAStarBMao() throws Exception {
    List<GraphRecord> queries = GraphFiles.readAll(TestData.path("oracles/hiv-edit-queries.txt"));
    List<String> pairs = Files.readAllLines(TestData.path("oracles/hiv-edit-hits.tsv"));
    try (Twins hiv = twins("oracles/hiv-graphs.txt.gz", "hiv")) {
      for (GraphRecord query : sample(queries, 25)) {
        SearchRequest.Builder request =
            SearchRequest.of(Query.graph(query.graph())).mode(Mode.EDIT).maxDistance(6);
        String start = query.id() + "\t";
        assertEquals(
            pairs.stream().filter(pair -> pair.startsWith(start)).sorted().toList(),
            hiv.sameRanking(request).hits().stream()
                .map(hit -> start + hit.id() + "\t" + (int) hit.distance())
                .sorted()
                .toList());
        hiv.sameRanking(request.k(3));
      }
    }
  }

  @Test
  void modelsHaveTheFoldersKinAndArchitectures() throws Exception {
    try (Twins models = twins("checkpoints/families", "families")) {
      List<String> ids = new Contents(models.embedded()).idsStartingWith("", Integer.MAX_VALUE);
      int kin = 0;
      // A fixed sample, as many models have no kin.
      for (String id : sample(ids, 12, new Random(1))) {
        kin += models.same(SearchRequest.of(Query.id(id)).all()).hits().size() - 1;
      }
      assertTrue(kin >= 12, kin + " kin");
      String onnx = ids.stream().filter(id -> id.endsWith(".onnx")).findFirst().orElseThrow();
      Path file = Path.of(models.remote().get(onnx).orElseThrow().path().orElseThrow());
      for (Query query : List.of(Query.id(onnx), Query.file(file))) {
        assertFalse(models.same(SearchRequest.of(query)).hits().isEmpty());
        SearchRequest.Builder alike = SearchRequest.of(query).mode(Mode.ARCHITECTURE).k(1);
        models.same(alike.cursor(models.same(alike).cursor().orElseThrow()));
      }
      int alike = 0;
      for (String id : sample(ids, 12, new Random(1))) {
        alike += othersAlike(models, Query.id(id));
      }
      assertTrue(alike >= 12, alike + " similar");
      othersAlike(models, Query.file(file));
    }
  }

  /** Some real models have nothing that similar can compare, and both sides must say so. */
  private static int othersAlike(Twins models, Query query) {
    SearchRequest.Builder request = SearchRequest.of(query).mode(Mode.SIMILAR);
    try {
      models.embedded().search(request.build());
    } catch (InvalidRequestException refused) {
      models.sameRefusal(request);
      return 0;
    }
    return models.same(request).hits().size() - 1;
  }
}
