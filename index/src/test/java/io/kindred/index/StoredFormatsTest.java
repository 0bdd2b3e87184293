package io.kindred.index;

import static io.kindred.index.TestCollections.contains;
import static io.kindred.index.TestCollections.ids;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.KindredException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Opens the collections in {@code fixtures/}, one pair for each format. They are never rebuilt: a
 * change that fails here needs a new format and a migration.
 */
class StoredFormatsTest {
  @TempDir Path temporary;

  private Path unpack(String fixture) throws IOException {
    return unpack(fixture, temporary);
  }

  static Path unpack(String fixture, Path temporary) throws IOException {
    try (ZipInputStream zip =
        new ZipInputStream(
            StoredFormatsTest.class.getResourceAsStream("fixtures/" + fixture + ".zip"))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        Path file = temporary.resolve(entry.getName());
        Files.createDirectories(file.getParent());
        Files.copy(zip, file);
      }
    }
    return temporary.resolve(fixture);
  }

  @Test
  void graphsOfFormatOneAreFoundInEveryMode() throws IOException {
    try (KindredCollection collection = KindredCollection.open(unpack("graphs-1"))) {
      CollectionInfo info = collection.info();
      assertEquals(341, info.items());
      assertEquals(
          List.of("gated", "monotone"), info.encoders().stream().map(e -> e.name()).toList());
      assertEquals(
          Map.of("year", 1899L, "logp", 1.2, "oral", true, "class", "analgesic"),
          collection.get("aspirin").orElseThrow().metadata().asMap());
      assertEquals(
          List.of("aspirin"),
          ids(collection, contains("C").filter("year < 1900 and class = 'analgesic'")));
      assertEquals(List.of("metronidazole"), ids(collection, contains("[O-][N+]")));
      assertEquals(
          "[call, é, ] {0>1:true 1>1 1>2:x 1>2:y}",
          collection.get("flow").orElseThrow().graph().orElseThrow().toString());
      // Each item finds itself only if today's terms and buckets are the stored ones.
      for (String id : ids(collection, SearchRequest.of(Query.id("flow")).all())) {
        Query self = Query.id(id);
        for (SearchRequest.Builder request :
            List.of(
                SearchRequest.of(self).mode(Mode.CONTAINS).all(),
                SearchRequest.of(self).mode(Mode.INSIDE).all(),
                SearchRequest.of(self).mode(Mode.EDIT).maxDistance(0),
                SearchRequest.of(self).encoder("gated").k(5).candidates(10))) {
          assertTrue(ids(collection, request).contains(id), id);
        }
      }
      assertEquals(
          1, collection.index(TestCollections.file("m.smi", "CCO aspirin").build()).replaced());
      assertEquals(341, collection.info().items());
    }
  }

  @Test
  void formatOneStaysUntilAReindexAndSaysWhatItLacks() throws IOException {
    try (KindredCollection collection = KindredCollection.open(unpack("graphs-1"))) {
      collection.index(TestCollections.file("m.smi", "CCO ethanol").build());
      assertEquals(1, collection.info().format());
      SearchRequest.Builder tanimoto = SearchRequest.of(Query.id("aspirin")).mode(Mode.TANIMOTO);
      List<String> scanned = ids(collection, tanimoto);
      IndexRequest withIndex = IndexRequest.of().train(false).tanimoto(true).build();
      String refusal =
          assertThrows(InvalidRequestException.class, () -> collection.index(withIndex))
              .getMessage();
      assertTrue(refusal.contains("kindred reindex"), refusal);

      collection.reindex(withIndex);
      assertEquals(2, collection.info().format());
      assertEquals(342, collection.info().items());
      assertEquals(scanned, ids(collection, tanimoto));
    }
  }

  @Test
  void modelsOfFormatOneAreFoundByLineage() throws IOException {
    try (KindredCollection collection = KindredCollection.open(unpack("models-1"))) {
      SearchRequest.Builder request =
          SearchRequest.of(Query.file(temporary.resolve("suspect.safetensors")));
      assertEquals(List.of("run-4.safetensors"), ids(collection, request.candidates(1)));
    }
  }

  @Test
  void graphsOfFormatTwoAreFoundInEveryMode() throws IOException {
    try (KindredCollection collection = KindredCollection.open(unpack("graphs-2"))) {
      assertEquals(2, collection.info().format());
      // Each item finds itself only if today's tokens, terms and buckets are the stored ones.
      for (String id : ids(collection, SearchRequest.of(Query.id("flow")).all())) {
        for (Mode mode :
            List.of(Mode.SIMILAR, Mode.TANIMOTO, Mode.SAME, Mode.CONTAINS, Mode.EDIT)) {
          SearchRequest.Builder request = SearchRequest.of(Query.id(id)).mode(mode).k(3);
          List<Hit> hits =
              collection
                  .search((mode == Mode.SIMILAR ? request.candidates(5) : request).build())
                  .hits();
          assertTrue(
              hits.stream().anyMatch(hit -> hit.id().equals(id) && hit.distance() == 0),
              id + " " + mode);
        }
      }
      assertEquals(
          List.of("aspirin@0.0", "salicylic-acid@0.57061", "m12@0.792537"),
          TestCollections.ranking(
              collection.search(SearchRequest.of(Query.id("aspirin")).k(3).build())));
      assertEquals(
          List.of("flow@0.0", "other-flow@0.476552"),
          TestCollections.ranking(
              collection.search(SearchRequest.of(Query.id("flow")).k(2).build())));
      assertEquals(
          List.of("l-alanine"),
          ids(collection, SearchRequest.of(Query.smiles("C[C@H](N)C(=O)O")).mode(Mode.SAME)));
    }
  }

  @Test
  void modelsOfFormatTwoAreFoundByLineageAndBySimilar() throws IOException {
    try (KindredCollection collection = KindredCollection.open(unpack("models-2"))) {
      Query parent = Query.file(temporary.resolve("run-4.safetensors"));
      Hit same = collection.search(SearchRequest.of(parent).candidates(1).build()).hits().get(0);
      assertEquals(Relation.Verdict.IDENTICAL, same.relation().orElseThrow().verdict());
      Hit alike =
          collection.search(SearchRequest.of(parent).mode(Mode.SIMILAR).build()).hits().get(0);
      assertEquals("run-4.safetensors", alike.id());
      assertEquals(0, alike.distance(), 1e-4);
    }
  }

  @Test
  void aLaterFormatIsRefusedByName() throws IOException {
    Path folder = unpack("models-1");
    try (Directory directory = FSDirectory.open(folder.resolve("index"))) {
      SegmentInfos commit = SegmentInfos.readLatestCommit(directory);
      commit.setUserData(Map.of("kindred.format", "999"), true);
      commit.commit(directory);
    }
    try (KindredCollection collection = KindredCollection.open(folder)) {
      String message = assertThrows(KindredException.class, collection::info).getMessage();
      assertTrue(message.contains("format 999") && message.endsWith("upgrade Kindred"), message);
    }
  }

  @Test
  void aTruncatedFileIsCalledDamage() throws IOException {
    Path folder = unpack("graphs-1");
    try (Stream<Path> files = Files.list(folder.resolve("index"))) {
      for (Path file : files.filter(path -> !path.endsWith("write.lock")).toList()) {
        byte[] whole = Files.readAllBytes(file);
        Files.write(file, Arrays.copyOf(whole, whole.length / 2));
        try (KindredCollection collection = KindredCollection.open(folder)) {
          String message = assertThrows(KindredException.class, collection::info).getMessage();
          assertTrue(message.contains("is damaged"), message);
        }
        Files.write(file, whole);
      }
    }
  }
}
