package io.kindred.embedders.network;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Finds the neurons that can trade places. Stages share a group where pooling, normalisation,
 * flattening or a residual link ties their neurons together.
 */
public final class NeuronGroups {
  private final NeuralNetwork network;
  private final List<Shape> shapes;
  private final int[] groups;

  public NeuronGroups(NeuralNetwork network) {
    this.network = network;
    shapes = network.shapes();
    groups = new int[shapes.size()];
    for (int stage = 1; stage < groups.length; stage++) {
      Layer layer = network.layers().get(stage - 1);
      boolean mixes = layer instanceof WeightedLayer && !(layer instanceof Normalisation);
      int read = layer instanceof Branch branch ? branch.from() : stage - 1;
      groups[stage] = mixes ? stage : groups[read];
      if (layer instanceof Residual link) {
        int kept = Math.min(groups[stage], groups[link.from()]);
        int merged = Math.max(groups[stage], groups[link.from()]);
        Arrays.setAll(groups, i -> groups[i] == merged ? kept : groups[i]);
      }
    }
  }

  /** The group of a stage, which is named by its first stage. */
  public int of(int stage) {
    return groups[stage];
  }

  int size(int group) {
    return shapes.get(group).units();
  }

  /** The groups that are neither input nor output, and all of whose layers pass the test. */
  List<Integer> hidden(Predicate<Layer> allowed) {
    return Arrays.stream(groups)
        .distinct()
        .filter(group -> group != 0 && group != groups[groups.length - 1])
        .filter(
            group ->
                stages(group)
                    .allMatch(
                        stage -> isMovable(stage) && allowed.test(network.layers().get(stage - 1))))
        .boxed()
        .toList();
  }

  /** The consecutive units of a stage that make one neuron of its group. */
  private int run(int stage) {
    return shapes.get(stage).units() / size(groups[stage]);
  }

  private IntStream stages(int group) {
    return IntStream.range(1, groups.length).filter(stage -> groups[stage] == group);
  }

  /** Heads tie the features of attention, and flattened tokens interleave theirs. */
  private boolean isMovable(int stage) {
    Layer layer = network.layers().get(stage - 1);
    return !(layer instanceof SelfAttention)
        && !(layer instanceof Flatten && shapes.get(stage - 1).rank() == 2)
        && !(layer instanceof Residual && run(stage) > 1);
  }
}
