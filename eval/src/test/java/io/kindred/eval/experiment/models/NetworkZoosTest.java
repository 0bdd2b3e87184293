package io.kindred.eval.experiment.models;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.embedders.network.LabelledNetwork;
import io.kindred.embedders.zoo.ClassifierRecipe;
import io.kindred.eval.experiment.Experiment;
import io.kindred.storage.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NetworkZoosTest {
  @Test
  void aCachedZooEqualsAFreshOneAndIsTrainedOnce(@TempDir Path folder) throws IOException {
    Experiment.Settings settings = new Experiment.Settings(folder, folder, 1, true, Progress.NONE);
    NetworkZoos cached = new NetworkZoos(settings, Optional.of(folder));
    ClassifierRecipe recipe = ClassifierRecipe.MIXED.asDetectors();
    List<LabelledNetwork> fresh = NetworkZoos.of(settings).classifiers(recipe, 2);
    assertEquals(fresh, cached.classifiers(recipe, 2));

    try (Stream<Path> zoos = Files.list(folder)) {
      Path zoo = zoos.findFirst().orElseThrow();
      Files.copy(
          zoo.resolve("0.safetensors"),
          zoo.resolve("1.safetensors"),
          StandardCopyOption.REPLACE_EXISTING);
    }
    assertEquals(fresh.get(0).labels(), cached.classifiers(recipe, 2).get(1).labels());
  }
}
