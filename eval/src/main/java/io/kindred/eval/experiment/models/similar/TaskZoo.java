package io.kindred.eval.experiment.models.similar;

import io.kindred.embedders.network.LabelledNetwork;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.recovery.NetworkCheckpoints;
import io.kindred.embedders.zoo.ClassifierRecipe;
import io.kindred.embedders.zoo.FineTunes;
import io.kindred.embedders.zoo.Images;
import io.kindred.embedders.zoo.LoraAdapters;
import io.kindred.embedders.zoo.ZooMember;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.models.ExperimentImages;
import io.kindred.eval.experiment.models.NetworkZoos;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.checkpoint.safetensors.SafetensorsWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Model files, each with the task that it was trained for. They are kept in the folder that {@link
 * NetworkZoos#CACHE} names, if it is set.
 */
record TaskZoo(List<Path> files, List<String> tasks) {
  private static final String TASK = "task";

  static TaskZoo adapters(Experiment.Settings settings, int count) throws IOException {
    Images images = ExperimentImages.load(settings, LoraAdapters.SIDE).images();
    return of(settings, count, "class", new LoraAdapters(images, settings.seed())::member);
  }

  static TaskZoo fineTunes(Experiment.Settings settings, int count) throws IOException {
    Images images = ExperimentImages.load(settings, FineTunes.SIDE).images();
    return of(settings, count, "classes", new FineTunes(images, settings.seed())::member);
  }

  static TaskZoo detectors(Experiment.Settings settings, int count) throws IOException {
    List<LabelledNetwork> all =
        NetworkZoos.of(settings).classifiers(ClassifierRecipe.MIXED.asDetectors(), count);
    return of(
        settings,
        count,
        "class",
        number -> {
          NeuralNetwork network = all.get(number).network();
          return new ZooMember(
              NetworkCheckpoints.tensors(network),
              NetworkCheckpoints.attributes(network),
              all.get(number).labels());
        });
  }

  private static TaskZoo of(
      Experiment.Settings settings, int count, String label, IntFunction<ZooMember> members)
      throws IOException {
    // The first member stands for the seed, the images and the code that trains on them.
    int key =
        members.apply(0).tensors().stream()
            .map(tensor -> Arrays.hashCode(tensor.toFloats()))
            .toList()
            .hashCode();
    String cache = settings.quick() ? null : System.getenv(NetworkZoos.CACHE);
    Path root = cache == null ? settings.scratch() : Path.of(cache);
    Path folder = Files.createDirectories(root.resolve("tasks-%08x".formatted(key)));
    TaskZoo zoo = new TaskZoo(new ArrayList<>(), new ArrayList<>());
    for (int number = 0; number < count; number++) {
      Path file = folder.resolve(number + ".safetensors");
      if (!Files.exists(file)) {
        ZooMember member = members.apply(number);
        Map<String, String> attributes = new TreeMap<>(member.attributes());
        attributes.put(TASK, String.valueOf(member.labels().asMap().get(label)));
        Path partial = Files.createTempFile(folder, "model", ".partial");
        SafetensorsWriter.write(partial, member.tensors(), attributes);
        Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
      }
      zoo.files.add(file);
      try (Checkpoint checkpoint = CheckpointFiles.open(file)) {
        zoo.tasks.add(String.valueOf(checkpoint.attributes().asMap().get(TASK)));
      }
      settings.progress().update("training models", number + 1L, count);
    }
    return zoo;
  }

  int size() {
    return files.size();
  }

  TaskZoo slice(int from, int to) {
    return new TaskZoo(files.subList(from, to), tasks.subList(from, to));
  }

  String id(int number) {
    return String.valueOf(files.get(number).getFileName());
  }

  /** The number of the model that a collection knows by this id. */
  static int numberOf(String id) {
    return Integer.parseInt(id.substring(0, id.indexOf('.')));
  }

  /** The first three quarters, whose labels a trained encoder may see. */
  int labelled() {
    return size() - size() / 4;
  }

  /** The other models, less those that are alone in their task. */
  int[] queries() {
    return IntStream.range(labelled(), size())
        .filter(query -> Collections.frequency(tasks, tasks.get(query)) > 1)
        .toArray();
  }

  <T> List<T> map(Function<Checkpoint, T> reader) {
    List<T> read = new ArrayList<>();
    for (Path file : files) {
      try (Checkpoint checkpoint = CheckpointFiles.open(file)) {
        read.add(reader.apply(checkpoint));
      }
    }
    return read;
  }
}
