package io.kindred.eval.experiment.models;

import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.LabelledNetwork;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.recovery.NetworkDescription;
import io.kindred.embedders.network.recovery.Networks;
import io.kindred.embedders.zoo.ClassifierRecipe;
import io.kindred.embedders.zoo.InrRecipe;
import io.kindred.eval.experiment.Experiment;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.table.Tables;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A zoo to search, in which models of one {@link Fold#CLASS} are relevant to each other.
 *
 * @param parts how many of the {@link Fold#PARTS} are queries in turn
 * @param effort the share of its default training that each weight-space encoder gets
 */
record Arena(String name, List<LabelledNetwork> models, int parts, double effort) {
  private static final String REAL = "checkpoints/zoos/";
  private static final int QUICK_MODELS = 30;

  /** The generated zoos, and unless the run is quick the real ones. */
  static List<Arena> all(Experiment.Settings settings) throws IOException {
    NetworkZoos zoos = NetworkZoos.of(settings);
    if (settings.quick()) {
      InrRecipe tiny = InrRecipe.DEFAULT.withSide(6).withWidth(4).withSteps(20);
      return List.of(new Arena("sine networks", zoos.inrs(tiny, QUICK_MODELS), 1, 0.01));
    }
    String images = " of " + ExperimentImages.source(settings);
    ClassifierRecipe fixed = ClassifierRecipe.fixed(ClassifierRecipe.Family.MLP, Activation.RELU);
    return List.of(
        new Arena("sine networks" + images, zoos.inrs(InrRecipe.DEFAULT, 600), 1, 1),
        new Arena(
            "ACAS Xu",
            real(settings, "acasxu", "previous_advisory_index", Map.of()),
            Fold.PARTS,
            0.25),
        new Arena(
            "Thingi10K",
            real(
                settings,
                "thingi10k-sdf",
                "category",
                Map.of("network.activation", "relu", "network.output", "tanh")),
            1,
            0.25),
        new Arena("ReLU detectors" + images, zoos.classifiers(fixed.asDetectors(), 300), 1, 0.25),
        new Arena(
            "mixed detectors" + images,
            zoos.classifiers(ClassifierRecipe.MIXED.asDetectors(), 300),
            1,
            0.25));
  }

  private static List<LabelledNetwork> real(
      Experiment.Settings settings, String zoo, String column, Map<String, String> description) {
    Path folder = settings.dataSet(REAL + zoo);
    Path labels = folder.resolve("labels.tsv");
    List<LabelledNetwork> models = new ArrayList<>();
    new TreeMap<>(Tables.read(Source.of(labels), ReadOptions.DEFAULT.withIdColumn("file")).byId())
        .forEach(
            (file, row) -> {
              Object value = row.asMap().get(column);
              if (value == null) {
                throw new InputException(
                    labels.toString(), "the row of " + file + " has no " + column);
              }
              try (Checkpoint checkpoint = CheckpointFiles.open(folder.resolve(file))) {
                NeuralNetwork network =
                    Networks.recover(checkpoint, NetworkDescription.of(description));
                models.add(
                    new LabelledNetwork(
                        network.withSource(file),
                        Metadata.of(Map.of(Fold.CLASS, "class " + value))));
              }
            });
    return models;
  }

  /** Stands for the models and their labels in the key of a saved step. */
  int fingerprint() {
    return models.stream()
        .map(model -> Fold.classOf(model) + Arrays.hashCode(model.network().flattened()))
        .toList()
        .hashCode();
  }
}
