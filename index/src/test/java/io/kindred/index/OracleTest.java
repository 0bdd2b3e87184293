package io.kindred.index;

import static io.kindred.index.TestCollections.ids;
import static io.kindred.index.TestCollections.ranking;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.retrieval.Pieces;
import io.kindred.index.smarts.SmartsFile;
import io.kindred.storage.TestData;
import io.kindred.storage.TestSeed;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real molecules and graphs, against the answers of other tools and the exhaustive scan. */
@ExtendWith(TestSeed.class)
class OracleTest {
  @TempDir Path folder;

  private KindredCollection indexed(String data, boolean train) {
    IndexRequest request = IndexRequest.of(TestData.path(data)).train(train).build();
    KindredCollection collection = KindredCollection.openOrCreate(folder);
    collection.index(request);
    return collection;
  }

  private static List<String[]> rows(String data) throws IOException {
    return Files.readAllLines(TestData.path(data)).stream()
        .skip(1)
        .map(row -> row.split("\t"))
        .toList();
  }

  @Test
  void containmentCountsAgreeWithRdkit() throws IOException {
    List<GraphRecord> queries =
        GraphFiles.readAll(TestData.path("oracles/pubchem-contains-queries.smi"));
    List<String[]> counts = rows("oracles/pubchem-contains-counts.tsv");
    try (KindredCollection pubchem = indexed("graphs/molecules/pubchem-100k.smi.gz", false)) {
      assertTrue(pubchem.info().items() >= 99_990);
      List<String> differing = new ArrayList<>();
      for (int i = 0; i < queries.size(); i++) {
        SearchRequest.Builder request =
            SearchRequest.of(Query.graph(queries.get(i).graph())).mode(Mode.CONTAINS);
        long found = pubchem.search(request.count().build()).total();
        long expected = Long.parseLong(counts.get(i)[1]);
        if (Math.abs(found - expected) > Math.max(2, 0.005 * expected)) {
          differing.add(queries.get(i).id() + ": " + found + " against " + expected);
        }
        if (i % 40 == 0) {
          assertEquals(found, pubchem.search(request.exhaustive(true).build()).total());
        }
      }
      assertTrue(differing.size() <= queries.size() / 100, differing.toString());
    }
  }

  @Test
  void editDistanceGivesExactlyThePairsOfAStarBMao() throws IOException {
    Set<String> expected = new TreeSet<>();
    rows("oracles/hiv-edit-hits.tsv").forEach(row -> expected.add(String.join(" ", row)));
    Set<String> found = new TreeSet<>();
    try (KindredCollection hiv = indexed("oracles/hiv-graphs.txt.gz", false)) {
      for (GraphRecord query : GraphFiles.readAll(TestData.path("oracles/hiv-edit-queries.txt"))) {
        SearchRequest request =
            SearchRequest.of(Query.graph(query.graph())).mode(Mode.EDIT).maxDistance(6).build();
        hiv.search(request)
            .hits()
            .forEach(hit -> found.add(query.id() + " " + hit.id() + " " + (int) hit.distance()));
      }
    }
    assertEquals(928, expected.size());
    assertEquals(expected, found);
  }

  @ParameterizedTest
  @ValueSource(strings = {"aids700nef", "linux"})
  void editDistancesAreThePublishedOnes(String set) throws IOException {
    List<String> matrix;
    try (InputStream in =
        Source.of(TestData.path("graphs/ged/" + set + "/ged-matrix.txt.gz")).open()) {
      matrix = new String(in.readAllBytes(), UTF_8).lines().toList();
    }
    try (KindredCollection graphs = indexed("graphs/ged/" + set + "/graphs.txt", false)) {
      for (int query : TestSeed.random().ints(12, 0, matrix.size()).toArray()) {
        String[] row = matrix.get(query).strip().split("\\s+", -1);
        SearchResult result =
            graphs.search(SearchRequest.of(Query.id("" + query)).mode(Mode.EDIT).all().build());
        assertEquals(row.length, result.hits().size());
        for (Hit hit : result.hits()) {
          int published = Integer.parseInt(row[Integer.parseInt(hit.id())]);
          assertTrue(published < 0 || published == hit.distance(), query + " to " + hit.id());
        }
      }
    }
  }

  @Test
  void similarFindsTheNeighboursAmongFewCandidates(@TempDir Path files) {
    Path data = TestData.path("similarity/series-molecules.smi.gz");
    Path encoder = files.resolve("default.kenc");
    TrainedEncoder.train(TrainingRequest.of(data).task("similar").steps(30).build()).save(encoder);
    try (KindredCollection molecules = KindredCollection.openOrCreate(folder)) {
      molecules.index(IndexRequest.of(data).encoder(encoder).build());
      int found = 0;
      for (String id : new Contents(molecules).sample(10)) {
        SearchRequest.Builder request = SearchRequest.of(Query.id(id));
        List<String> scanned = ids(molecules, SearchRequest.of(Query.id(id)).exhaustive(true));
        SearchResult quick = molecules.search(request.candidates(160).build());
        assertEquals(160, quick.candidates());
        found += (int) scanned.stream().filter(ids(quick)::contains).count();
      }
      assertTrue(found >= 0.85 * 100, "recall@10 " + found / 100.0);
    }
  }

  @Test
  void aFileThatRepeatsIdsLosesNoDistinctRecord() throws IOException {
    String data = "graphs/molecules/zinc-natural-products-50k.smi.gz";
    long distinct;
    try (InputStream in = Source.of(TestData.path(data)).open()) {
      distinct = new String(in.readAllBytes(), UTF_8).lines().distinct().count();
    }
    try (KindredCollection zinc = indexed(data, false)) {
      assertEquals(distinct, zinc.info().items());
    }
  }

  @Test
  void smartsFiltersFindWhatTheScanFinds() {
    List<SmartsFile.Entry> patterns =
        SmartsFile.read(
            Source.of(TestData.path("graphs/molecules/queries/RLewis_smarts.txt")),
            ReadOptions.DEFAULT);
    assertEquals(428, patterns.size());
    long hits = 0;
    try (KindredCollection molecules = indexed("graphs/molecules/properties/BBBP.csv", false)) {
      for (SmartsFile.Entry entry : patterns) {
        SearchRequest.Builder request = SearchRequest.of(Query.smarts(entry.pattern())).all();
        List<String> screened = ids(molecules, request);
        assertEquals(ids(molecules, request.exhaustive(true)), screened, entry.pattern());
        hits += screened.size();
      }
    }
    assertTrue(hits > 1000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"PTC_FR", "COX2", "AIDS", "IMDB-BINARY", "PROTEINS"})
  void tuSetsGiveTheHitsOfTheScan(String set) {
    List<GraphRecord> graphs = GraphFiles.readAll(TestData.path("graphs/tu/" + set));
    Random random = TestSeed.random();
    try (KindredCollection collection = indexed("graphs/tu/" + set, false)) {
      for (int i = 0; i < 15; i++) {
        Graph graph = graphs.get(random.nextInt(graphs.size())).graph();
        Query piece = Query.graph(connectedPiece(graph, 3 + i / 2, random));
        Query larger = Query.graph(connectedPiece(graph, 14, random));
        for (SearchRequest.Builder request :
            List.of(
                SearchRequest.of(piece).mode(Mode.CONTAINS).induced(i % 3 == 0).all(),
                SearchRequest.of(larger).mode(Mode.INSIDE).all(),
                SearchRequest.of(larger).mode(Mode.EDIT).maxDistance(4))) {
          SearchResult screened = collection.search(request.build());
          assertTrue(screened.complete());
          assertEquals(
              ranking(collection.search(request.exhaustive(true).build())), ranking(screened));
        }
      }
    }
  }

  private static Graph connectedPiece(Graph graph, int nodes, Random random) {
    return new Pieces(graph).cut(Pieces.Size.ofNodes(nodes), random);
  }
}
