package io.kindred.embedders.network;

import io.kindred.embedders.train.Split;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A network to train on.
 *
 * @param labels its targets by name, and perhaps its {@link #RUN}
 */
public record LabelledNetwork(NeuralNetwork network, Metadata labels) {
  /** The label that the checkpoints of one training run share. It is never a target. */
  public static final String RUN = "run";

  /**
   * Holds out a seeded share of the training runs. A network that names none is a run of its own.
   *
   * @throws KindredException if there are fewer than two runs
   */
  public static Split<LabelledNetwork> splitByRun(
      List<LabelledNetwork> networks, double heldOutShare, long seed) {
    Map<String, List<LabelledNetwork>> runs = new LinkedHashMap<>();
    for (int i = 0; i < networks.size(); i++) {
      Object run = networks.get(i).labels.asMap().get(RUN);
      runs.computeIfAbsent(run == null ? "alone " + i : "run " + run, unused -> new ArrayList<>())
          .add(networks.get(i));
    }
    if (runs.size() < 2) {
      throw new KindredException(
          "training needs models of at least 2 training runs, not " + runs.size());
    }
    Split<List<LabelledNetwork>> split = Split.of(List.copyOf(runs.values()), heldOutShare, seed);
    return new Split<>(
        split.training().stream().flatMap(List::stream).toList(),
        split.validation().stream().flatMap(List::stream).toList());
  }

  /** The labels without the run. */
  public Metadata targets() {
    Map<String, Object> targets = new LinkedHashMap<>(labels.asMap());
    targets.remove(RUN);
    return Metadata.of(targets);
  }
}
