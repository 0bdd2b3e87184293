package io.kindred.embedders.train;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.Task;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TargetsTest {
  private static final TrainingSettings DEFAULTS = TrainingSettings.seeded(1);
  private static final List<Metadata> LABELS =
      List.of(
          Metadata.of(Map.of("accuracy", 0.5, "family", "vit", "seen", "cat; dog")),
          Metadata.of(Map.of("accuracy", 0.9, "family", "cnn", "seen", List.of("owl"))),
          Metadata.of(Map.of("seen", "cat")));

  @Test
  void readsEachKindOfColumnAndSurvivesAFile() {
    EncoderFile.Builder file = EncoderFile.builder("test", Task.PREDICT);
    Targets.infer(LABELS, DEFAULTS).write(file);
    Targets targets = Targets.read(EncoderFile.read(file.build().toBytes(), "test"));
    assertEquals(1 + 2 + 3, targets.width());
    Map<String, Object> predicted = targets.predictions(new float[] {1, 0, 2, 3, 0, 1}).asMap();
    assertEquals(0.9, predicted.get("predicted.accuracy"));
    assertEquals("vit", predicted.get("predicted.family"));
    assertEquals(0.8808, (Double) predicted.get("predicted.family.probability"), 1e-4);
    assertEquals(List.of("cat", "owl"), predicted.get("predicted.seen"));
    assertEquals(0.5, predicted.get("predicted.seen.dog"));
  }

  @Test
  void missingLabelsAddNoLossAndNoScore() {
    Targets targets = Targets.infer(LABELS, DEFAULTS);
    try (Tape tape = Tape.inference(Device.SIMD)) {
      double expected = (2 * 1 + 2 * Math.log(2) + 3 * Math.log(2)) / 3;
      assertEquals(expected, targets.loss(tape.zeros(3, 6), LABELS).item(), 1e-6);
    }
    assertEquals(
        Map.of("seen.bitAccuracy", 2 / 3.0),
        targets.scores(List.of(new float[6]), LABELS.subList(2, 3)));
  }

  @Test
  void optionsChooseColumnsAndMakeNumbersClasses() {
    TrainingSettings settings =
        DEFAULTS.withOption("targets", "accuracy").withOption("classes", "accuracy");
    assertEquals(List.of("0.5", "0.9"), Targets.infer(LABELS, settings).soleClasses());
    assertRefused(
        "but the labels are accuracy, family, seen",
        LABELS,
        DEFAULTS.withOption("targets", "loss"));
  }

  @Test
  void refusesLabelsThatTeachNothingOrAreMixed() {
    assertRefused("there are no labels", List.of(Metadata.EMPTY), DEFAULTS);
    List<Metadata> mixed =
        List.of(Metadata.of(Map.of("loss", 1)), Metadata.of(Map.of("loss", "n/a")));
    assertRefused("the label 'loss' mixes numbers with 'n/a'", mixed, DEFAULTS);
  }

  private static void assertRefused(
      String cause, List<Metadata> labels, TrainingSettings settings) {
    String message =
        assertThrows(KindredException.class, () -> Targets.infer(labels, settings)).getMessage();
    assertTrue(message.contains(cause), message);
  }
}
