package io.kindred.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.index.json.JsonText;
import io.kindred.index.json.Replies;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DumpTest {
  @TempDir Path root;

  private static byte[] dump(KindredCollection collection) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    collection.dump(out);
    return out.toByteArray();
  }

  private KindredCollection restore(byte[] dump) throws IOException {
    KindredCollection copy = KindredCollection.openOrCreate(root.resolve("copy"));
    IndexSummary summary =
        copy.index(
            IndexRequest.of(Files.write(root.resolve("d.jsonl"), dump)).strict(true).build());
    assertTrue(summary.warnings().stream().noneMatch(note -> note.contains("not taken")));
    return copy;
  }

  private static String reply(KindredCollection collection, SearchRequest.Builder request) {
    SearchResult result = collection.search(request.build());
    return JsonText.of(requireNonNull(Replies.search(result).get("hits")));
  }

  @ParameterizedTest
  @CsvSource({
    "graphs-1, SIMILAR CONTAINS INSIDE TANIMOTO",
    "graphs-2, SIMILAR CONTAINS INSIDE TANIMOTO SAME",
    "models-1, LINEAGE",
    "models-2, LINEAGE SIMILAR"
  })
  void aDumpIndexedAgainGivesTheSameReplies(String fixture, String modes) throws IOException {
    try (KindredCollection original =
            KindredCollection.open(StoredFormatsTest.unpack(fixture, root));
        KindredCollection copy = restore(dump(original))) {
      assertEquals(original.info().encoders(), copy.info().encoders());
      assertEquals(original.info().items(), copy.info().items());
      for (String id : new Contents(original).sample(12)) {
        for (String mode : modes.split(" ", -1)) {
          SearchRequest.Builder request = SearchRequest.of(Query.id(id)).mode(Mode.valueOf(mode));
          assertEquals(reply(original, request), reply(copy, request), id + " " + mode);
        }
      }
    }
  }

  /** The fixtures are never rebuilt: a change that fails here needs a new version of dumps. */
  @ParameterizedTest
  @CsvSource({"graphs, flow, 3", "models, run-4.safetensors, 1"})
  void aDumpOfFormatOneIsRead(String kind, String id, int items) throws IOException {
    try (InputStream in = getClass().getResourceAsStream("fixtures/" + kind + "-dump-1.jsonl.gz");
        KindredCollection collection = restore(in.readAllBytes())) {
      assertEquals(items, collection.info().items());
      assertEquals(
          id + "@0.0",
          TestCollections.ranking(collection.search(SearchRequest.of(Query.id(id)).build()))
              .get(0));
    }
  }

  @Test
  void whatAReaderWouldTidyComesBackAsItWas() throws IOException {
    Graph.Builder padded = Graph.directed();
    padded.addEdge(padded.addNode(" a "), padded.addNode("e\u0301"), "1.0");
    Metadata values =
        Metadata.of(Map.of(" x", 1.0, "big", (1L << 60) + 1, "list", List.of(), "t", "7"));
    try (KindredCollection original = KindredCollection.openOrCreate(root.resolve("c"))) {
      original.index(IndexRequest.of().graph(" id\n", padded.build(), values).build());
      try (KindredCollection copy = restore(dump(original))) {
        assertEquals(original.get(" id\n"), copy.get(" id\n"));
      }
    }
  }

  @Test
  void aDumpThatWasCutShortSaysSo() throws IOException {
    try (KindredCollection original = TestCollections.ofSmiles(root.resolve("c"), "CO a", "CN b");
        KindredCollection copy = KindredCollection.openOrCreate(root.resolve("copy"))) {
      String first = new String(dump(original), UTF_8).lines().findFirst().orElseThrow();
      IndexRequest.Builder request = TestCollections.file("d.jsonl", first);
      assertThrows(InputException.class, () -> copy.index(request.strict(true).build()));
      String warnings = copy.index(request.strict(false).build()).warnings().toString();
      assertTrue(warnings.contains("written with 2 items, and has 1"), warnings);
    }
  }

  @Test
  void anEmptyCollectionKeepsItsKindAndAnUploadNamesNoFile() throws IOException {
    Path model = StoredFormatsTest.unpack("models-2", root).resolveSibling("run-4.safetensors");
    try (KindredCollection models = KindredCollection.openOrCreate(root.resolve("c"))) {
      models.index(IndexRequest.of().kind(Kind.MODELS).build());
      try (KindredCollection copy = restore(dump(models))) {
        assertEquals(Kind.MODELS, copy.kind());
        models.index(IndexRequest.of(model).build());
        copy.index(IndexRequest.of().file("d.jsonl", dump(models)).build());
        assertTrue(models.get("run-4.safetensors").orElseThrow().path().isPresent());
        assertEquals(Optional.empty(), copy.get("run-4.safetensors").orElseThrow().path());
      }
    }
  }
}
