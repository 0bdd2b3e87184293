package io.kindred.embedders.zoo;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import io.kindred.embedders.network.LabelledNetwork;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.TapeForward;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.network.recovery.NetworkCheckpoints;
import io.kindred.embedders.network.recovery.Networks;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.storage.Progress;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NetworkZooTest {
  private final Images images = Images.generate(7, 1);

  @Test
  void sineNetworksDrawTheirImageFromSeedsOfTheirOwn() {
    InrModels models = new InrModels(images, InrRecipe.DEFAULT.withSide(7).withFits(2), 1);
    Weights points = InrModels.coordinates(7);
    for (int member = 2; member < 4; member++) {
      NeuralNetwork network = models.member(member).network();
      for (int pixel = 0; pixel < images.width(); pixel++) {
        assertEquals(
            images.pixels()[images.width() + pixel],
            network.apply(points.get(2 * pixel), points.get(2 * pixel + 1))[0],
            0.02);
      }
    }
    assertEquals(models.member(2).labels(), models.member(3).labels());
    assertNotEquals(models.member(2).network().weights(), models.member(3).network().weights());
    assertEquals(models.member(2), models.member(2));
  }

  @Test
  void classifiersAreMixedAndLabelledWithTheirAccuracy() {
    ClassifierModels models = new ClassifierModels(images, ClassifierRecipe.MIXED, 1);
    List<LabelledNetwork> members = IntStream.range(0, 6).mapToObj(models::member).toList();
    assertEquals(
        Set.of(true, false),
        members.stream().map(each -> each.network().isMlp()).collect(Collectors.toSet()));
    Images test = images.heldOut();
    for (LabelledNetwork member : members) {
      try (Tape tape = Tape.inference(Device.SIMD)) {
        NeuralNetwork network = member.network();
        double accuracy =
            test.accuracy(
                TapeForward.run(
                        network, test.on(tape).reshape(network.input().batched(test.count())))
                    .output()
                    .toFloats());
        assertEquals(
            accuracy, (Double) requireNonNull(member.labels().asMap().get("accuracy")), 0.06);
      }
    }
  }

  @Test
  void optionsFixTheArchitectureAndJoinCheckpointsInRuns(@TempDir Path folder) throws IOException {
    Map<String, String> options =
        Map.of(
            "architecture",
            "fixed",
            "family",
            "cnn",
            "activation",
            "tanh",
            "task",
            "detect",
            "checkpoints",
            "2");
    Zoos.named("classifiers")
        .build(new ZooSettings(folder, 3, 1, Optional.empty(), Progress.NONE, options));
    List<String> rows = Files.readAllLines(folder.resolve(ZooFolder.LABELS));
    assertEquals("id,accuracy,class,run", rows.get(0));
    assertEquals(
        List.of("class0,run0", "class0,run0", "class1,run1"),
        rows.stream().skip(1).map(row -> row.substring(row.indexOf("class"))).toList());
    try (Checkpoint checkpoint = CheckpointFiles.open(folder.resolve("model-00002.safetensors"))) {
      assertEquals(
          "conv(stride=2,padding=1) tanh ".repeat(3)
              + "avgpool(1,stride=1,padding=0) flatten dense",
          NetworkCheckpoints.steps(Networks.recover(checkpoint)));
    }
  }
}
