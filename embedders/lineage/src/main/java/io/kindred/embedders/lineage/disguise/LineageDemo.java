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
import java.util.function.Function;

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
   * and its tensors renamed, transposed and rounded to 16 bits. Other descendants of the parent,
   * undisguised and further from the suspect, go to {@code folder/descendants/}.
   *
   * @return the file of that fine-tune, beside {@code models/}
   */
  public static Path write(Path folder) {
    Path models = created(folder.resolve("models"));
    Random random = new Random(1);
    MlpTrainer trainer = new MlpTrainer(24, 48, 32, 6);
    ClusterTask task = trainer.newTask(random);
    Map<String, Network> runs = new LinkedHashMap<>();
    for (int run = 1; run <= RUNS; run++) {
      runs.put("run-" + run + ".safetensors", trainer.train(task, STEPS, random));
    }
    runs.forEach(
        (name, run) -> SafetensorsWriter.write(models.resolve(name), run.tensors(), Map.of()));
    Network parent = requireNonNull(runs.get(PARENT));
    Network tuned = trainer.fineTune(parent, trainer.newTask(random), 0.95, random);
    Network shuffled = Disguises.rescale(Disguises.permute(tuned, random), random);
    Network suspect = Disguises.rename(Disguises.toKerasLayout(shuffled), random);
    Path file = folder.resolve("suspect.safetensors");
    SafetensorsWriter.write(file, suspect.tensors(), Map.of(), ScalarType.F16);
    writeDescendants(created(folder.resolve("descendants")), parent, trainer, random);
    return file;
  }

  /** Two fine-tunes, a fine-tune of each, and a rounded copy. */
  private static void writeDescendants(
      Path folder, Network parent, MlpTrainer trainer, Random random) {
    Network a = trainer.fineTune(parent, trainer.newTask(random), 0.9, random);
    Network b = trainer.fineTune(parent, trainer.newTask(random), 0.85, random);
    Map<String, Network> tuned = new LinkedHashMap<>();
    tuned.put("a", a);
    tuned.put("a-again", trainer.fineTune(a, trainer.newTask(random), 0.99, random));
    tuned.put("b", b);
    tuned.put("b-again", trainer.fineTune(b, trainer.newTask(random), 0.98, random));
    Function<String, Path> file = name -> folder.resolve("tuned-" + name + ".safetensors");
    tuned.forEach(
        (name, model) -> SafetensorsWriter.write(file.apply(name), model.tensors(), Map.of()));
    SafetensorsWriter.write(file.apply("a-fp16"), a.tensors(), Map.of(), ScalarType.F16);
  }

  private static Path created(Path folder) {
    try {
      return Files.createDirectories(folder);
    } catch (IOException e) {
      throw new InputException(folder.toString(), "cannot be created: " + e.getMessage(), e);
    }
  }
}
