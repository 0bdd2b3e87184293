package io.kindred.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kindred.index.Contents;
import io.kindred.index.Hit;
import io.kindred.index.IndexRequest;
import io.kindred.index.IndexSummary;
import io.kindred.index.Item;
import io.kindred.index.KindredCollection;
import io.kindred.index.Relation;
import io.kindred.index.SearchRequest;
import io.kindred.index.SearchResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The same input, indexed on one machine and by Spark. */
record Twins(KindredCollection embedded, KindredCollection merged) implements AutoCloseable {
  /**
   * Indexes the request, and holds the job's output {@code out} to it: counts, faults and items.
   */
  static Twins of(LocalSpark spark, IndexRequest.Builder request) throws IOException {
    KindredCollection embedded = KindredCollection.openOrCreate(spark.root().resolve("embedded"));
    IndexSummary expected = embedded.index(request.build());
    Twins twins = new Twins(embedded, spark.merged());
    JsonNode summary =
        new ObjectMapper().readTree(spark.root().resolve("out/summary.json").toFile());
    assertEquals(
        List.of(
            expected.items(),
            expected.rejected(),
            expected.repeats(),
            expected.renamed(),
            expected.passedOver()),
        Stream.of("items", "rejected", "repeats", "renamed", "passedOver")
            .map(name -> summary.get(name).asLong())
            .toList());
    UnaryOperator<String> remote = text -> text.replace(spark.root() + "/", LocalSpark.STORE);
    assertEquals(
        expected.errors().stream().map(fault -> remote.apply(fault.getMessage())).sorted().toList(),
        rejections(spark));
    assertEquals(List.of(), twins.merged.check());
    assertEquals(ids(embedded), ids(twins.merged));
    for (String id : ids(embedded)) {
      Item want = embedded.get(id).orElseThrow();
      Item got = twins.merged.get(id).orElseThrow();
      assertEquals(
          List.of(want.graph(), want.smiles(), want.metadata(), want.path().map(remote)),
          List.of(got.graph(), got.smiles(), got.metadata(), got.path()),
          id);
    }
    return twins;
  }

  private static List<String> rejections(LocalSpark spark) throws IOException {
    Path folder = spark.root().resolve("out/rejected");
    List<String> messages = new ArrayList<>();
    for (String name : Files.exists(folder) ? LocalSpark.names(folder) : List.<String>of()) {
      for (String line : Files.readAllLines(folder.resolve(name))) {
        JsonNode fault = new ObjectMapper().readTree(line);
        String file = fault.get("file").asText();
        assertTrue(
            file.startsWith(LocalSpark.STORE) && fault.get("place").asText().startsWith(file),
            line);
        messages.add(fault.get("place").asText() + ": " + fault.get("cause").asText());
      }
    }
    return messages.stream().sorted().toList();
  }

  static List<String> ids(KindredCollection collection) {
    return new Contents(collection).idsStartingWith("", Integer.MAX_VALUE);
  }

  /** The hits, which must be complete and the same on both sides. */
  List<Hit> sameHits(SearchRequest.Builder request) {
    SearchResult want = embedded.search(request.build());
    SearchResult got = merged.search(request.build());
    assertTrue(want.complete() && got.complete());
    assertEquals(ranking(want), ranking(got));
    return got.hits();
  }

  private static List<?> ranking(SearchResult result) {
    return result.hits().stream()
        .map(hit -> List.of(hit.id(), hit.distance(), hit.relation().map(Relation::verdict)))
        .toList();
  }

  @Override
  public void close() {
    embedded.close();
    merged.close();
  }
}
