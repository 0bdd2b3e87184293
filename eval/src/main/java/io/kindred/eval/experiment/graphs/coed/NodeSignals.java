package io.kindred.eval.experiment.graphs.coed;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.coed.FuzzyGraph;
import io.kindred.embedders.graph.GraphArchitecture;
import io.kindred.embedders.property.Example;
import io.kindred.embedders.property.Predictor;
import io.kindred.embedders.property.PropertyTraining;
import io.kindred.embedders.train.Split;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Samples of inputs and targets on the nodes of one graph, split by sample.
 *
 * @param truth the directions that made the targets
 */
record NodeSignals(
    String name,
    FuzzyGraph truth,
    List<Sample> training,
    List<Sample> validation,
    List<Sample> test) {
  /**
   * One sample.
   *
   * @param inputs row after row, one for each node
   * @param nodes those that have targets
   */
  record Sample(float[] inputs, int[] nodes, List<Metadata> targets) {
    /** With the rows of {@code [nodes, width]} targets that belong to these nodes. */
    static Sample of(float[] inputs, int[] nodes, float[] targets, int width) {
      List<Metadata> rows = new ArrayList<>();
      for (int node : nodes) {
        Map<String, Object> row = new TreeMap<>();
        IntStream.range(0, width).forEach(i -> row.put("y" + i, targets[node * width + i]));
        rows.add(Metadata.of(row));
      }
      return new Sample(inputs, nodes, rows);
    }
  }

  /** Three fifths train, a fifth validates and a fifth tests. */
  static NodeSignals split(String name, FuzzyGraph truth, List<Sample> samples) {
    int fifth = samples.size() / 5;
    return new NodeSignals(
        name,
        truth,
        samples.subList(2 * fifth, samples.size()),
        samples.subList(0, fifth),
        samples.subList(fifth, 2 * fifth));
  }

  /** Each node's target is the input of the node before it on a ring. */
  static NodeSignals ringShift(int nodes, int samples, Random random) {
    int[] all = IntStream.range(0, nodes).toArray();
    List<Sample> drawn = new ArrayList<>();
    while (drawn.size() < samples) {
      float[] inputs = gaussians(nodes, random);
      float[] targets = new float[nodes];
      Arrays.stream(all).forEach(node -> targets[(node + 1) % nodes] = inputs[node]);
      drawn.add(Sample.of(inputs, all, targets, 1));
    }
    float[] angles = new float[nodes];
    angles[nodes - 1] = FuzzyGraph.REVERSED;
    // The edge that closes the ring is written from its lower node, as every other is.
    FuzzyGraph ring =
        new FuzzyGraph(
            nodes,
            Arrays.stream(all).map(edge -> edge % (nodes - 1)).toArray(),
            Arrays.stream(all).map(edge -> Math.min(edge + 1, nodes - 1)).toArray(),
            angles);
    return split("ring shift", ring, drawn);
  }

  static float[] gaussians(int count, Random random) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = (float) random.nextGaussian();
    }
    return values;
  }

  /** Trains on the graph whose edge labels are the true angles, which only one arm reads. */
  Predictor train(GraphArchitecture architecture, TrainingSettings settings) {
    Graph graph = truth.toGraph();
    Split<Example> known = new Split<>(examples(graph, training), examples(graph, validation));
    return new PropertyTraining(architecture, known, settings).predictor();
  }

  /** The mean squared error on the test samples, in the targets' own units. */
  double error(Predictor predictor) {
    List<Metadata> predicted = predictor.predict(examples(truth.toGraph(), test));
    List<Metadata> actual = test.stream().flatMap(sample -> sample.targets.stream()).toList();
    double sum = 0;
    for (int row = 0; row < actual.size(); row++) {
      for (String target : predictor.targets().names()) {
        sum +=
            Math.pow(
                number(actual.get(row), target) - number(predicted.get(row), "predicted." + target),
                2);
      }
    }
    return sum / actual.size() / predictor.targets().width();
  }

  /** The same error of taking each node's input for its target, where both are one number. */
  double errorOfCopying() {
    return test.stream()
        .flatMapToDouble(
            sample ->
                IntStream.range(0, sample.nodes.length)
                    .mapToDouble(
                        row ->
                            number(sample.targets.get(row), "y0")
                                - sample.inputs[sample.nodes[row]]))
        .map(error -> error * error)
        .average()
        .orElseThrow();
  }

  private static double number(Metadata row, String name) {
    return ((Number) requireNonNull(row.asMap().get(name))).doubleValue();
  }

  private static List<Example> examples(Graph graph, List<Sample> samples) {
    return samples.stream()
        .map(each -> Example.ofNodes(graph, each.nodes, each.targets).withAttributes(each.inputs))
        .toList();
  }
}
