package io.kindred.eval.experiment.models;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kindred.embedders.network.LabelledNetwork;
import io.kindred.embedders.network.recovery.NetworkCheckpoints;
import io.kindred.embedders.network.recovery.Networks;
import io.kindred.embedders.zoo.ClassifierModels;
import io.kindred.embedders.zoo.ClassifierRecipe;
import io.kindred.embedders.zoo.InrModels;
import io.kindred.embedders.zoo.InrRecipe;
import io.kindred.eval.experiment.Experiment;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.checkpoint.safetensors.SafetensorsWriter;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;

/**
 * The generated networks of experiments. A member depends on the recipe, the seed and its number,
 * so a smaller zoo is the start of a larger one. If the environment variable {@value #CACHE} names
 * a folder, each is trained once and kept there.
 */
public final class NetworkZoos {
  public static final String CACHE = "KINDRED_ZOO_CACHE";

  private static final String LABELS = "labels";

  private final Experiment.Settings settings;
  private final Optional<Path> cache;

  NetworkZoos(Experiment.Settings settings, Optional<Path> cache) {
    this.settings = settings;
    this.cache = cache;
  }

  /** The zoos of a run. A quick one caches nothing. */
  public static NetworkZoos of(Experiment.Settings settings) {
    return new NetworkZoos(
        settings,
        Optional.ofNullable(System.getenv(CACHE))
            .filter(folder -> !settings.quick())
            .map(Path::of));
  }

  /** Sine networks that draw the first of the {@link ExperimentImages}. */
  public List<LabelledNetwork> inrs(InrRecipe recipe, int count) throws IOException {
    return members(
        recipe,
        count,
        new InrModels(
                ExperimentImages.load(settings, recipe.side()).images(), recipe, settings.seed())
            ::member);
  }

  /** Classifiers of the {@link ExperimentImages}. */
  public List<LabelledNetwork> classifiers(ClassifierRecipe recipe, int count) throws IOException {
    return members(
        recipe,
        count,
        new ClassifierModels(
                ExperimentImages.load(settings, recipe.side()).images(), recipe, settings.seed())
            ::member);
  }

  private List<LabelledNetwork> members(
      Record recipe, int count, IntFunction<LabelledNetwork> trainer) throws IOException {
    List<LabelledNetwork> members = new ArrayList<>();
    // The first member stands for the images and for the code that trains on them.
    LabelledNetwork first = trainer.apply(0);
    String key =
        "%08x-%08x"
            .formatted(recipe.toString().hashCode(), Arrays.hashCode(first.network().flattened()));
    for (int number = 0; number < count; number++) {
      members.add(
          cache.isPresent()
              ? cached(cache.get().resolve(key), number, trainer)
              : trainer.apply(number));
      settings.progress().update("training models", number + 1L, count);
    }
    return members;
  }

  private static LabelledNetwork cached(
      Path folder, int number, IntFunction<LabelledNetwork> trainer) throws IOException {
    Path file = Files.createDirectories(folder).resolve(number + ".safetensors");
    ObjectMapper json = new ObjectMapper();
    try (FileChannel lock =
        FileChannel.open(
            folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      // Runs that want the same zoo at once take turns, and so share the work.
      lock.lock();
      if (!Files.exists(file)) {
        LabelledNetwork member = trainer.apply(number);
        Map<String, String> attributes =
            new TreeMap<>(NetworkCheckpoints.attributes(member.network()));
        attributes.put(LABELS, json.writeValueAsString(member.labels().asMap()));
        SafetensorsWriter.write(file, NetworkCheckpoints.tensors(member.network()), attributes);
      }
    }
    try (Checkpoint checkpoint = CheckpointFiles.open(file)) {
      Map<String, Object> labels =
          json.readValue(
              String.valueOf(checkpoint.attributes().asMap().get(LABELS)),
              new TypeReference<>() {});
      return new LabelledNetwork(
          Networks.recover(checkpoint).withSource("model " + number), Metadata.of(labels));
    }
  }
}
