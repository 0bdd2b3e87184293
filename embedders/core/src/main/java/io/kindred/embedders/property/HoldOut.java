package io.kindred.embedders.property;

import io.kindred.embedders.train.Split;
import io.kindred.storage.Metadata;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Sets validation examples aside: whole graphs, or where there are few, some of each one's nodes.
 */
record HoldOut(List<String> targets, double share, long seed) {
  private static final int FEWEST_GRAPHS_TO_SPLIT = 20;

  /** Leaves out the examples that have no value for any target. */
  Split<Example> split(List<Example> all) {
    List<Example> examples =
        all.stream().filter(each -> each.labels().stream().anyMatch(this::teaches)).toList();
    return examples.get(0).isOfNodes() && examples.size() < FEWEST_GRAPHS_TO_SPLIT
        ? splitNodes(examples)
        : Split.of(examples, share, seed);
  }

  private Split<Example> splitNodes(List<Example> examples) {
    List<Example> training = new ArrayList<>();
    List<Example> validation = new ArrayList<>();
    for (Example example : examples) {
      List<Integer> rows =
          IntStream.range(0, example.nodes().length)
              .filter(row -> teaches(example.labels().get(row)))
              .boxed()
              .toList();
      if (rows.size() == 1) {
        training.add(example);
      } else {
        Split<Integer> own = Split.of(rows, share, seed);
        training.add(example.withOnly(own.training()));
        validation.add(example.withOnly(own.validation()));
      }
    }
    return new Split<>(training, validation);
  }

  private boolean teaches(Metadata labels) {
    return targets.stream().anyMatch(labels.asMap()::containsKey);
  }
}
