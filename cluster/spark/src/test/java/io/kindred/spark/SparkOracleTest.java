package io.kindred.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.index.IndexRequest;
import io.kindred.index.Mode;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.storage.TestData;
import io.kindred.storage.TestSeed;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/**
 * Real data, on Spark and on one machine. By default on random samples; {@code
 * -Dkindred.allQueries=true} takes all molecules and all queries.
 */
@ExtendWith(TestSeed.class)
class SparkOracleTest {
  private static final boolean ALL = Boolean.getBoolean("kindred.allQueries");

  @TempDir Path root;
  private LocalSpark spark;

  @BeforeEach
  void start() {
    spark = new LocalSpark(root);
  }

  private static <T> List<T> sample(List<T> all, int size) {
    return sample(all, size, TestSeed.random());
  }

  private static <T> List<T> sample(List<T> all, int size, Random random) {
    List<T> shuffled = new ArrayList<>(all);
    Collections.shuffle(shuffled, random);
    return ALL ? all : shuffled.subList(0, size);
  }

  private static String text(String data) throws IOException {
    try (InputStream in = Source.of(TestData.path(data)).open()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private static List<GraphRecord> queries(String data, int size) {
    return sample(GraphFiles.readAll(TestData.path(data)), size);
  }

  private Twins index(String name, List<String> records) throws Exception {
    Path file = Files.write(root.resolve(name), records);
    spark.submit("@out @" + name + " --shards 3 --no-train");
    return Twins.of(spark, IndexRequest.of(file).train(false));
  }

  @Test
  void containmentHitsAreTheEmbeddedOnes() throws Exception {
    List<String> molecules = text("graphs/molecules/pubchem-100k.smi.gz").lines().toList();
    try (Twins pubchem = index("pubchem.smi", sample(molecules, 3000))) {
      long hits = 0;
      for (GraphRecord query : queries("oracles/pubchem-contains-queries.smi", 200)) {
        hits +=
            pubchem
                .sameHits(SearchRequest.of(Query.graph(query.graph())).mode(Mode.CONTAINS).all())
                .size();
      }
      assertTrue(hits > 500, hits + " hits");
    }
  }

  @Test
  void editHitsAreTheEmbeddedOnesAndThoseOfAStarBMao() throws Exception {
    List<GraphRecord> queries = queries("oracles/hiv-edit-queries.txt", 30);
    Set<String> asked = queries.stream().map(GraphRecord::id).collect(Collectors.toSet());
    List<String[]> pairs =
        text("oracles/hiv-edit-hits.tsv")
            .lines()
            .skip(1)
            .map(row -> row.split("\t", -1))
            .filter(row -> asked.contains(row[0]))
            .toList();
    // The sample has every true hit, so that the oracle's answer is still the whole answer.
    Map<String, String> graphs = new LinkedHashMap<>();
    for (String graph : text("oracles/hiv-graphs.txt.gz").split("(?m)^(?=t )", -1)) {
      graphs.put(graph.substring(0, graph.indexOf('\n')).replace("t #", "").strip(), graph.strip());
    }
    Set<String> kept = new HashSet<>(sample(List.copyOf(graphs.keySet()), 2000));
    pairs.forEach(row -> kept.add(row[1]));
    graphs.keySet().retainAll(kept);

    Set<String> found = new TreeSet<>();
    try (Twins hiv = index("hiv.txt", List.copyOf(graphs.values()))) {
      for (GraphRecord query : queries) {
        hiv.sameHits(SearchRequest.of(Query.graph(query.graph())).mode(Mode.EDIT).maxDistance(6))
            .forEach(hit -> found.add(query.id() + " " + hit.id() + " " + (int) hit.distance()));
      }
    }
    assertTrue(found.size() > queries.size());
    assertEquals(new TreeSet<>(pairs.stream().map(row -> String.join(" ", row)).toList()), found);
  }

  @Test
  void modelFamiliesHaveTheEmbeddedKinAndArchitectures() throws Exception {
    Path families = spark.copy(TestData.path("checkpoints/families"), "families");
    spark.submit("@out @families --kind models --shards 3");
    try (Twins models = Twins.of(spark, IndexRequest.of(families))) {
      List<String> ids = Twins.ids(models.embedded());
      int kin = 0;
      // A fixed sample, as many models have no kin.
      for (String id : sample(ids, 12, new Random(1))) {
        kin += models.sameHits(SearchRequest.of(Query.id(id)).all()).size() - 1;
      }
      assertTrue(kin >= 12, kin + " kin");
      String onnx = ids.stream().filter(id -> id.endsWith(".onnx")).findFirst().orElseThrow();
      assertTrue(
          models.sameHits(SearchRequest.of(Query.id(onnx)).mode(Mode.ARCHITECTURE)).size() > 1);
    }
  }
}
