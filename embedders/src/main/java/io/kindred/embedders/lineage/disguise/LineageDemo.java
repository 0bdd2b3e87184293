package io.kindred.embedders.lineage.disguise;

import static java.util.Objects.requireNonNull;

import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.binary.ScalarType;
import io.kindred.storage.checkpoint.safetensors.SafetensorsWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;

/** Makes a few models and a suspect whose origin is hidden, for {@code kindred demo}. */
public final class LineageDemo {
  /** The file in {@code models/} from which the suspect descends. */
  public static final String PARENT = "run-4.safetensors";

  private static final int RUNS = 6;
  private static final int STEPS = 100;

  private LineageDemo() {}

  /**
   * Trains six classifiers of one architecture on one task and writes them to {@code
   * folder/models/}. One is then fine-tuned on another task, its neurons are permuted and rescaled,
   * and its tensors renamed, transposed and rounded to 16 bits.
   *
   * @return the file of that fine-tune, beside {@code models/}
   */
  public static Path write(Path folder) {
    Path models = folder.resolve("models");
    try {
      Files.createDirectories(models);
    } catch (IOException e) {
      throw new InputException(models.toString(), "cannot be created: " + e.getMessage(), e);
    }
    Random random = new Random(1);
    MlpTrainer trainer = new MlpTrainer(24, 48, 32, 6);
    ClusterTask task = trainer.newTask(random);
    Map<String, Network> runs = new LinkedHashMap<>();
    for (int run = 1; run <= RUNS; run++) {
      runs.put("run-" + run + ".safetensors", trainer.train(task, STEPS, random));
    }
    runs.forEach(
        (name, run) -> SafetensorsWriter.write(models.resolve(name), run.tensors(), Map.of()));
    Network tuned =
        trainer.fineTune(requireNonNull(runs.get(PARENT)), trainer.newTask(random), 0.95, random);
    Network shuffled = Disguises.rescale(Disguises.permute(tuned, random), random);
    Network suspect = Disguises.rename(Disguises.toKerasLayout(shuffled), random);
    Path file = folder.resolve("suspect.safetensors");
    SafetensorsWriter.write(file, suspect.tensors(), Map.of(), ScalarType.F16);
    return file;
  }
}
