package io.kindred.embedders.train;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.Task;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FractionTargetTest {
  private static final TrainingSettings SETTINGS =
      TrainingSettings.seeded(1).withOption("fractions", "accuracy");

  private static List<Metadata> labels(double... accuracies) {
    return Arrays.stream(accuracies)
        .mapToObj(each -> Metadata.of(Map.of("accuracy", each)))
        .toList();
  }

  @Test
  void aFractionIsLearnedByCrossEntropyAndJudgedByItsRank() {
    List<Metadata> labels = labels(0.25, 0.5, 1);
    EncoderFile.Builder file = EncoderFile.builder("test", Task.PREDICT);
    Targets.infer(labels, SETTINGS).write(file);
    Targets targets = Targets.read(file.build());
    try (Tape tape = Tape.inference(Device.SIMD)) {
      assertEquals(Math.log(2), targets.loss(tape.zeros(3, 1), labels).item(), 1e-6);
    }
    assertEquals(
        0.75,
        ((Number)
                requireNonNull(
                    targets
                        .predictions(new float[] {(float) Math.log(3)})
                        .asMap()
                        .get("predicted.accuracy")))
            .doubleValue(),
        1e-6);
    List<float[]> outputs = List.of(new float[] {0}, new float[] {-1}, new float[] {2});
    assertEquals(
        1 / 3.0, requireNonNull(targets.scores(outputs, labels).get("accuracy.tau")), 1e-12);
  }

  @Test
  void aConstantPredictionHasNoCorrelation() {
    assertEquals(0, Kendall.tau(new double[] {1, 1, 1}, new double[] {1, 2, 3}));
  }

  @Test
  void aPercentageIsRefused() {
    assertEquals(
        "the option fractions names 'accuracy', whose value '87.5' is no number from 0 to 1",
        assertThrows(KindredException.class, () -> Targets.infer(labels(0.5, 87.5), SETTINGS))
            .getMessage());
  }
}
