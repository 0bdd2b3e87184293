package io.kindred.embedders.property;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.baseline.Gcn;
import io.kindred.embedders.graph.Specimen;
import io.kindred.embedders.mag.Mag;
import io.kindred.embedders.train.Split;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PretrainedTest {
  private static final List<Example> EXAMPLES =
      Stream.of("a", "ab", "bbc", "abca")
          .map(
              labels ->
                  Example.ofGraph(
                      Specimen.path(labels), Metadata.of(Map.of("size", (double) labels.length()))))
          .toList();
  private static final Split<Example> SPLIT = new Split<>(EXAMPLES, EXAMPLES);

  @TempDir Path folder;

  @Test
  void fineTuningStartsWithTheStoredOptionsAndWeights() throws IOException {
    TrainingSettings first = TrainingSettings.seeded(1).withSteps(5).withOption("width", 8);
    PropertyTraining pretraining = new PropertyTraining(new Mag(), SPLIT, first);
    Path file = Files.write(folder.resolve("first"), pretraining.encoderFile().toBytes());
    TrainingSettings second =
        TrainingSettings.seeded(2).withSteps(0).withOption("start-from", file);
    assertEquals(
        pretraining.predictor().predict(EXAMPLES),
        new PropertyTraining(new Mag(), SPLIT, second).predictor().predict(EXAMPLES));

    assertThrows(
        KindredException.class,
        () -> new PropertyTraining(new Mag(), SPLIT, second.withOption("width", 16)));
    String refusal =
        assertThrows(InputException.class, () -> new PropertyTraining(new Gcn(), SPLIT, second))
            .getMessage();
    assertEquals(
        file + ": training can start only from an encoder of type gcn that learned labels",
        refusal);
  }
}
