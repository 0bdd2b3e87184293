package io.kindred.embedders.zoo;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.kan.Examples;
import io.kindred.embedders.kan.Kan;
import io.kindred.embedders.kan.KanCheckpoints;
import io.kindred.embedders.kan.NumberTables;
import io.kindred.embedders.kan.Range;
import io.kindred.storage.Progress;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KanZooTest {
  @TempDir Path folder;

  private static double number(KanMember member, String label) {
    return (Double) requireNonNull(member.labels().asMap().get(label));
  }

  @Test
  void theZooWritesSeededPykanFilesWithTheirLabels() throws IOException {
    for (String out : List.of("a", "b")) {
      Zoos.named("kan")
          .build(new ZooSettings(folder.resolve(out), 2, 3, Optional.empty(), Progress.NONE));
    }
    Path state = folder.resolve("a/model-00001_state");
    assertEquals(-1, Files.mismatch(state, folder.resolve("b/model-00001_state")));
    List<String> labels = Files.readAllLines(folder.resolve("a/labels.csv"));
    assertEquals("id,accuracy,noise", labels.get(0));
    Examples test = KanModels.measured(Images.generate(KanModels.CLASSIFIER_SIDE, 3));
    try (Checkpoint checkpoint = CheckpointFiles.open(state)) {
      Kan kan = KanCheckpoints.read(checkpoint);
      assertEquals(List.of(49, 8, 8, 10), kan.widths());
      String measured = "model-00001_state," + test.accuracy(kan.apply(test.inputs())) + ",";
      assertTrue(labels.get(2).startsWith(measured), labels.get(2));
    }
  }

  @Test
  void labelNoiseCostsAccuracy() {
    IntFunction<KanMember> members =
        KanModels.classifiers(Images.generate(7, 1), KanRecipe.CLASSIFIER, 1);
    List<KanMember> byNoise =
        IntStream.range(0, 5)
            .mapToObj(members)
            .sorted(Comparator.comparingDouble(m -> number(m, "noise")))
            .toList();
    assertTrue(number(byNoise.get(0), "accuracy") > 0.7);
    assertTrue(number(byNoise.get(4), "accuracy") < number(byNoise.get(0), "accuracy") - 0.05);
  }

  @Test
  void anInrReproducesItsImageOrItsWave() {
    Images one = Images.generate(KanModels.INR_SIDE, 1).select(new int[] {3});
    KanMember picture = KanModels.imageInrs(one, KanRecipe.IMAGE_INR, 1).apply(0);
    assertEquals(Map.of("class", "class3"), picture.labels().asMap());
    double[] axis = Range.UNIT.points(one.side());
    double[][] places = new double[one.width()][];
    Arrays.setAll(places, at -> new double[] {axis[at / one.side()], axis[at % one.side()]});
    double[][] pixels = NumberTables.split(NumberTables.doubles(one.pixels()), 1);
    assertTrue(
        NumberTables.rmse(pixels, picture.kan().apply(places))
            < NumberTables.deviations(pixels)[0] / 3);

    KanMember wave = KanModels.sineInrs(KanRecipe.SINE_INR, 1).apply(0);
    double[] wanted =
        Arrays.stream(wave.cache())
            .mapToDouble(p -> Math.sin(number(wave, "w1") * p[0] + number(wave, "w2") * p[1]))
            .toArray();
    assertEquals(
        0, NumberTables.rmse(NumberTables.split(wanted, 1), wave.kan().apply(wave.cache())), 0.2);
  }
}
