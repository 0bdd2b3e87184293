package io.kindred.index;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.safetensors.SafetensorsWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** Training, predicting and comparing through the public API. */
class TrainingRequestTest {
  @TempDir Path folder;

  /** Carbon chains with their length and whether they end in oxygen. */
  private Path chains() throws IOException {
    StringBuilder table = new StringBuilder("id,smiles,atoms,end\n");
    for (int i = 0; i < 60; i++) {
      String end = i % 2 == 0 ? "O" : "N";
      table.append("m%d,%s,%d,%s\n".formatted(i, "C".repeat(1 + i / 4) + end, 2 + i / 4, end));
    }
    return Files.writeString(folder.resolve("chains.csv"), table);
  }

  private static TrainingRequest.Builder ends(Path... files) {
    return TrainingRequest.of(files).encoder("gin").targets(List.of("end")).steps(60);
  }

  @Test
  void anEncoderIsTrainedSavedAndAsked() throws IOException {
    TrainedEncoder.train(ends(chains()).build()).save(folder.resolve("ends.kenc"));
    TrainedEncoder encoder = TrainedEncoder.read(folder.resolve("ends.kenc"));
    assertEquals("predict", encoder.task());
    assertEquals("O", encoder.predict(Query.smiles("CCCO")).asMap().get("predicted.end"));
    assertEquals("N", encoder.predict(Query.smiles("CCCN")).asMap().get("predicted.end"));
    assertRefused("labels of nodes", () -> encoder.predictNodes(Query.smiles("CO")));
    assertRefused("not an id", () -> encoder.predict(Query.id("m1")));
  }

  @Test
  void theSameRequestLearnsFromStoredItems() throws IOException {
    try (KindredCollection chains = KindredCollection.openOrCreate(folder.resolve("c"))) {
      chains.index(IndexRequest.of(chains()).build());
      IndexRequest request = IndexRequest.of().retrain(ends().name("ends").build()).build();
      assertRefused("only a reindex", () -> chains.index(request));
      chains.reindex(request);
      assertEquals("ends", chains.info().encoders().get(1).name());
      assertEquals("N", chains.get("m7").orElseThrow().metadata().asMap().get("predicted.end"));
    }
  }

  @Test
  void partsThatDoNotGoTogetherAreRefused() throws IOException {
    assertRefused("--task edit", () -> ends().costs(EditCosts.UNIT).build());
    assertRefused("go together", () -> TrainingRequest.of().task("relevance").build());
    assertRefused("name the files", () -> TrainedEncoder.train(ends().build()));
    TrainingRequest withFiles = ends(chains()).build();
    assertRefused("stored items", () -> IndexRequest.of().retrain(withFiles));
    assertRefused(
        "cannot also", () -> IndexRequest.of().train(false).retrain(ends().build()).build());
  }

  @Test
  void twoGraphsAreCompared() {
    EditDistance path =
        Comparisons.editDistance(
            Query.smiles("CCO"), Query.smiles("CCCN"), EditCosts.UNIT, Duration.ofMinutes(1));
    assertTrue(path.isExact());
    assertEquals(3, path.distance());
    assertEquals(3, path.edits().size());
    assertRefused("checkpoint", () -> Comparisons.relation(Query.smiles("C"), Query.smiles("C")));
  }

  @Test
  void twoModelsAreCompared() {
    float[] values = new float[32 * 32];
    Random random = new Random(1);
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) random.nextGaussian();
    }
    Path file = folder.resolve("model.safetensors");
    SafetensorsWriter.write(
        file, List.of(new ArrayTensor("fc.weight", new long[] {32, 32}, values)), Map.of());
    assertEquals(
        Relation.Verdict.IDENTICAL,
        Comparisons.relation(Query.file(file), Query.file(file)).verdict());
  }

  private static void assertRefused(String words, Executable call) {
    String message = assertThrows(InvalidRequestException.class, call).getMessage();
    assertTrue(message.contains(words), message);
  }

  @Test
  void aReindexPassesOnTheWarningsOfItsTraining(@TempDir Path root) throws IOException {
    Path queries = Files.writeString(root.resolve("q.smi"), "CCO q\nCCN r");
    Map<String, Map<String, Integer>> grades =
        Map.of("q", Map.of("a", 1), "r", Map.of("b", 1), "absent", Map.of("a", 1));
    TrainingRequest training =
        TrainingRequest.of().name("judged").judgements(grades, queries).steps(0).build();
    try (KindredCollection collection =
        TestCollections.ofSmiles(root.resolve("c"), "CO a", "CN b")) {
      List<String> warnings =
          collection.reindex(IndexRequest.of().retrain(training).build()).warnings();
      assertTrue(warnings.toString().contains("'absent'"), warnings.toString());
    }
  }
}
