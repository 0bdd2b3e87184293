package io.kindred.index;

import static io.kindred.index.TestCollections.contains;
import static io.kindred.index.TestCollections.file;
import static io.kindred.index.TestCollections.ids;
import static io.kindred.index.TestCollections.ofSmiles;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.Encoders;
import io.kindred.embedders.GraphEncoderType;
import io.kindred.embedders.TrainingSettings;
import io.kindred.index.match.ExactRelevance;
import io.kindred.index.store.TermReader;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.Progress;
import io.kindred.storage.TestSeed;
import io.kindred.storage.graph.Graph;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(TestSeed.class)
class IndexingTest {
  @TempDir Path temporary;

  private Path folder() {
    return temporary.resolve("collection");
  }

  @Test
  void repeatsAreStoredOnceAndNamesakesAreNumbered() {
    try (KindredCollection collection = KindredCollection.openOrCreate(folder())) {
      IndexSummary summary =
          collection.index(
              file(
                      "m.smi",
                      "CC a",
                      "CC a",
                      "CCC a",
                      "CCCC a#3",
                      "CCC a",
                      "C[C@H](N)O a",
                      "C[C@@H](N)O a",
                      "CO")
                  .build());
      assertEquals(
          List.of(6L, 2L, 3L), List.of(summary.added(), summary.repeats(), summary.renamed()));
      assertEquals(
          Set.of("a", "a#2", "a#3", "a#4", "a#5", "m.smi:8"),
          Set.copyOf(ids(collection, contains("C"))));
      assertEquals(Optional.of("C[C@@H](N)O"), collection.get("a#5").orElseThrow().smiles());
      assertTrue(
          summary
              .warnings()
              .contains("m.smi:3: another record is named 'a', so this one is stored as 'a#2'"));
    }
  }

  @Test
  void conformersOfOneNameStayApart() {
    String record =
        """
        water


          1  0  0  0  0  0  0  0  0  0999 V2000
            %d.0000    0.0000    0.0000 O   0  0
        M  END
        $$$$""";
    try (KindredCollection collection = KindredCollection.openOrCreate(folder())) {
      String[] records = {
        record.replace("%d", "1"), record.replace("%d", "2"), record.replace("%d", "1")
      };
      assertEquals(1, collection.index(file("w.sdf", records).build()).repeats());
      assertEquals(List.of("water", "water#2"), ids(collection, contains("O")));
    }
  }

  @Test
  void idsAreTheSameAtAnyThreadCount() {
    String[] lines = new String[1500];
    Arrays.setAll(lines, i -> "C".repeat(1 + i % 30) + " m" + i % 47);
    List<List<String>> rankings = new ArrayList<>();
    for (int threads : new int[] {1, 4}) {
      try (KindredCollection collection =
          KindredCollection.openOrCreate(temporary.resolve("t" + threads))) {
        assertEquals(
            30 * 47, collection.index(file("m.smi", lines).threads(threads).build()).added());
        rankings.add(ids(collection, contains("C")));
      }
    }
    assertEquals(rankings.get(0), rankings.get(1));
  }

  /** Screens and bounds work block by block. */
  @Test
  void aSegmentOfSeveralBlocksLosesNoHit() {
    Random random = TestSeed.random();
    String[] lines = new String[TermReader.BLOCK_DOCS + 3000];
    String[] atoms = {"C", "N", "O", "[N+]", "[13C]"};
    Arrays.setAll(
        lines,
        i ->
            random
                .ints(i % 9 == 0 ? 5 : 4, 0, 5)
                .mapToObj(a -> atoms[a])
                .collect(Collectors.joining()));
    try (KindredCollection collection = KindredCollection.openOrCreate(folder())) {
      collection.index(file("m.smi", lines).threads(1).build());
      for (SearchRequest.Builder request :
          List.of(
              contains("[N+]OC"),
              contains("CN[13C]O[N+]C").mode(Mode.INSIDE),
              contains("CNOCN").mode(Mode.EDIT).maxDistance(2))) {
        List<String> found = ids(collection, request);
        assertTrue(found.size() > 100);
        assertEquals(found.subList(0, 50), ids(collection, request.k(50)));
        assertEquals(ids(collection, request.all().exhaustive(true)), found);
      }
    }
  }

  @Test
  void writingAnIdAgainReplacesTheItem() {
    try (KindredCollection collection = ofSmiles(folder(), "CCO a", "CCN b")) {
      IndexSummary summary = collection.index(file("more.smi", "CCS a", "CCF c").build());
      assertEquals(
          List.of(1L, 1L, 3L), List.of(summary.added(), summary.replaced(), summary.items()));
      assertEquals(List.of(), ids(collection, contains("O")));
      assertEquals(List.of("a"), ids(collection, contains("S")));
      assertEquals(List.of("b"), collection.delete(List.of("b", "nobody", "b")));
      assertThrows(
          NoSuchItemException.class, () -> ids(collection, SearchRequest.of(Query.id("b"))));
    }
  }

  @Test
  void aBadRecordIsSkippedAndNamed() {
    try (KindredCollection collection = KindredCollection.openOrCreate(folder())) {
      IndexSummary summary =
          collection.index(
              file("m.smi", "CC a", "C1C b", "CO " + "x".repeat(2000), "CN d").build());
      assertEquals(
          List.of("m.smi:2", "m.smi:3"),
          summary.errors().stream().map(InputException::place).toList());
      assertEquals(List.of("a", "d"), ids(collection, contains("C")));
    }
  }

  @Test
  void aFailedRunChangesNothing() {
    try (KindredCollection collection = ofSmiles(folder(), "CCO a")) {
      Progress cancel =
          (stage, done, total) -> {
            if (stage.equals("committing")) {
              throw new KindredException("cancelled");
            }
          };
      for (IndexRequest.Builder failing :
          List.of(
              file("m.smi", "CCN a", "CC b", "C1C c").strict(true),
              file("m.smi", "C1C c"),
              file("m.smi", "CCN a").progress(cancel),
              file("m.smi", "CCN a").kind(Kind.MODELS),
              IndexRequest.of(temporary.resolve("absent.smi")))) {
        assertThrows(KindredException.class, () -> collection.index(failing.build()));
        assertEquals(List.of("a"), ids(collection, contains("C")));
        assertEquals(List.of("a"), ids(collection, contains("O")));
      }
    }
  }

  @Test
  void aFailedFirstRunLeavesNoFolder() {
    try (KindredCollection collection = KindredCollection.openOrCreate(folder())) {
      assertThrows(InputException.class, () -> collection.index(file("m.smi", "C1C c").build()));
      assertFalse(Files.exists(folder()));
      assertEquals(1, collection.index(file("m.smi", "CC c").build()).items());
    }
  }

  @Test
  void aFolderOfOtherFilesIsNotWrittenInto() throws IOException {
    Files.writeString(temporary.resolve("thesis.txt"), "mine");
    var error =
        assertThrows(KindredException.class, () -> KindredCollection.openOrCreate(temporary));
    assertTrue(error.getMessage().contains("neither a collection nor an empty folder"));
  }

  @Test
  void aSecondWriterIsToldToWait() {
    try (KindredCollection first = ofSmiles(folder(), "CCO a");
        KindredCollection second = KindredCollection.open(folder())) {
      List<String> messages = new ArrayList<>();
      Progress meanwhile =
          (stage, done, total) -> {
            assertEquals(List.of("a"), ids(second, contains("C")));
            messages.add(
                assertThrows(KindredException.class, () -> second.delete(List.of("a")))
                    .getMessage());
          };
      first.index(file("m.smi", "CCN b").progress(meanwhile).build());
      assertTrue(
          messages.get(0).endsWith("is being written by another process; wait for that to finish"));
    }
  }

  @Test
  void aTableAddsTypedMetadata() throws IOException {
    Path table =
        Files.writeString(temporary.resolve("t.csv"), "id,logp,kind\na,1.5,acid\nz,2,base\n");
    try (KindredCollection collection = KindredCollection.openOrCreate(folder())) {
      IndexSummary summary =
          collection.index(file("m.smi", "CC a", "CO b").metadata(table).idPrefix("x/").build());
      assertEquals(
          Map.of("logp", 1.5, "kind", "acid"),
          collection.get("x/a").orElseThrow().metadata().asMap());
      assertTrue(
          summary.warnings().stream()
              .anyMatch(w -> w.endsWith("1 of 2 rows name no item of this run, such as 'z'")));
    }
  }

  @Test
  void anAddedEncoderEmbedsTheStoredItemsAndIsPickedByName() throws IOException {
    Encoder<Graph> encoder =
        ((GraphEncoderType) Encoders.named("gated"))
            .train(
                List.of(), ExactRelevance.editDistance(EditCosts.UNIT), TrainingSettings.seeded(3));
    Path file = Files.write(temporary.resolve("edits.kenc"), encoder.toBytes());
    try (KindredCollection collection = ofSmiles(folder(), "CCO a", "CCN b", "c1ccccc1 c")) {
      SearchRequest.Builder similar = SearchRequest.of(Query.id("a"));
      List<String> before = TestCollections.ranking(collection.search(similar.build()));
      collection.index(file("m.smi", "CCCO b").encoder(file).build());
      collection.index(file("m.smi", "CCN b").build());
      assertEquals(
          List.of("default", "edits"),
          collection.info().encoders().stream().map(CollectionInfo.EncoderInfo::name).toList());
      assertEquals(before, TestCollections.ranking(collection.search(similar.build())));
      List<String> byEdits =
          TestCollections.ranking(collection.search(similar.encoder("edits").build()));
      assertEquals(3, byEdits.size());
      assertNotEquals(before, byEdits);
      assertEquals(
          "c",
          ids(collection, SearchRequest.of(Query.id("c")).mode(Mode.EDIT).approximate(true))
              .get(0));
    }
  }

  @Test
  void theDefaultEncoderIsTrainedOnceThereIsEnoughToLearnFrom() {
    try (KindredCollection collection = ofSmiles(folder(), "CCO first")) {
      assertFalse(collection.info().encoders().get(0).trained());
      String[] lines = new String[100];
      Arrays.setAll(
          lines, i -> "C".repeat(1 + i % 5) + "NOS".charAt(i % 3) + "C".repeat(i % 7) + " m" + i);
      collection.index(file("m.smi", lines).train(true).build());
      assertTrue(collection.info().encoders().get(0).trained());
      assertEquals(
          0,
          collection
              .search(SearchRequest.of(Query.smiles("OCC")).build())
              .hits()
              .get(0)
              .distance());
      assertTrue(collection.get("first").isPresent());
    }
  }
}
