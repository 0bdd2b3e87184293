package io.kindred.eval.experiment.graphs;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.property.Example;
import io.kindred.embedders.train.Split;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import java.util.List;
import java.util.Map;

/** Graphs that each have a number, in three parts. The test part is never used to choose. */
public record RegressionData(List<Example> training, List<Example> validation, List<Example> test) {
  /** The name of the number among an example's labels. */
  public static final String TARGET = "target";

  /** How many graphs each part has. */
  public record Sizes(int training, int validation, int test) {
    public int total() {
      return training + validation + test;
    }

    /** Eight, one and one tenth. */
    public static Sizes tenths(int total) {
      return new Sizes(total - 2 * (total / 10), total / 10, total / 10);
    }
  }

  /** Cuts the parts from the start of a list, in order. */
  public static RegressionData cut(List<Example> examples, Sizes sizes) {
    int held = sizes.training() + sizes.validation();
    return new RegressionData(
        List.copyOf(examples.subList(0, sizes.training())),
        List.copyOf(examples.subList(sizes.training(), held)),
        List.copyOf(examples.subList(held, sizes.total())));
  }

  public static Example example(Graph graph, double target) {
    return Example.ofGraph(graph, Metadata.of(Map.of(TARGET, target)));
  }

  public static double[] targets(List<Example> examples) {
    return examples.stream()
        .map(example -> requireNonNull(example.labels().get(0).asMap().get(TARGET)))
        .mapToDouble(value -> ((Number) value).doubleValue())
        .toArray();
  }

  public Split<Example> split() {
    return new Split<>(training, validation);
  }

  public Sizes sizes() {
    return new Sizes(training.size(), validation.size(), test.size());
  }
}
