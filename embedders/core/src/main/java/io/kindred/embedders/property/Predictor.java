package io.kindred.embedders.property;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.graph.GraphModel;
import io.kindred.embedders.graph.NetworkOptions;
import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.train.Split;
import io.kindred.embedders.train.Targets;
import io.kindred.storage.Metadata;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A graph model with a head. Thread-safe while nothing trains it. Its methods take examples, and
 * give a row for each row of their labels.
 */
public final class Predictor {
  private static final int BATCH = 64;

  /** An example, ready for the model. */
  record Item(GraphModel.Prepared graph, int[] rows, List<Metadata> labels) {}

  private final GraphModel model;
  private final Targets targets;
  private final boolean ofNodes;
  private final Mlp head;

  /** Declares the head's weights beside the model's. */
  Predictor(GraphModel model, Targets targets, boolean ofNodes) {
    this.model = model;
    this.targets = targets;
    this.ofNodes = ofNodes;
    int[] widths = new int[model.options().get(NetworkOptions.HEAD_LAYERS) + 2];
    Arrays.fill(widths, ofNodes ? model.network().width() : model.network().graphWidth());
    widths[widths.length - 1] = targets.width();
    this.head = new Mlp(model.parameters().scope("head"), widths);
  }

  public GraphModel model() {
    return model;
  }

  public Targets targets() {
    return targets;
  }

  /** What it predicts, as {@link Targets#predictions} names it. The labels' values are not read. */
  public List<Metadata> predict(List<Example> examples) {
    return outputs(examples).stream().map(targets::predictions).toList();
  }

  /** One numeric target's predictions, in the labels' own units. */
  public double[] predict(List<Example> examples, String target) {
    return predict(examples).stream()
        .map(row -> requireNonNull(row.asMap().get("predicted." + target), target))
        .mapToDouble(value -> ((Number) value).doubleValue())
        .toArray();
  }

  /** How well it predicts the examples' labels; see {@link Targets#scores}. */
  public Map<String, Double> scores(List<Example> examples) {
    List<Item> items = prepare(examples);
    return targets.scores(outputsOf(items), labels(items));
  }

  /** The head's raw outputs: logits, and numbers in standard units. */
  public List<float[]> outputs(List<Example> examples) {
    return outputsOf(prepare(examples));
  }

  boolean isOfNodes() {
    return ofNodes;
  }

  List<Item> prepare(List<Example> examples) {
    return examples.stream().map(this::prepare).toList();
  }

  Item prepare(Example example) {
    if (example.isOfNodes() != ofNodes) {
      throw new IllegalArgumentException("labels of graphs and labels of nodes do not mix");
    }
    GraphModel.Prepared graph = model.prepare(example.graph(), example.attributes());
    int[] positions = graph.input().positions();
    int[] rows = Arrays.stream(example.nodes()).map(node -> positions[node]).toArray();
    return new Item(graph, rows, example.labels());
  }

  /** The outputs, as {@code [label rows, targets.width()]}. */
  Tensor forward(Tape tape, List<Item> batch) {
    List<GraphModel.Prepared> graphs = batch.stream().map(Item::graph).toList();
    if (!ofNodes) {
      return head.apply(model.graphStates(tape, graphs));
    }
    IntStream.Builder rows = IntStream.builder();
    int first = 0;
    for (Item item : batch) {
      for (int row : item.rows) {
        rows.add(first + row);
      }
      first += item.graph.nodeCount();
    }
    return head.apply(model.nodeStates(tape, graphs).gather(rows.build().toArray()));
  }

  Tensor head(Tensor states) {
    return head.apply(states);
  }

  List<float[]> outputsOf(List<Item> items) {
    List<float[]> rows = new ArrayList<>();
    for (List<Item> batch : Split.batches(items, BATCH)) {
      try (Tape tape = Tape.inference(model.parameters().device())) {
        rows.addAll(rows(forward(tape, batch)));
      }
    }
    return rows;
  }

  static List<float[]> rows(Tensor matrix) {
    float[] values = matrix.toFloats();
    int width = matrix.size(1);
    return IntStream.range(0, matrix.size(0))
        .mapToObj(row -> Arrays.copyOfRange(values, row * width, (row + 1) * width))
        .toList();
  }

  static List<Metadata> labels(List<Item> items) {
    return items.stream().flatMap(item -> item.labels.stream()).toList();
  }

  /** The vector that similar graphs are found by: the readout, or the mean of the node states. */
  Tensor summaries(Tape tape, List<GraphModel.Prepared> graphs) {
    if (!ofNodes) {
      return model.graphStates(tape, graphs);
    }
    int[] owners =
        IntStream.range(0, graphs.size())
            .flatMap(i -> IntStream.generate(() -> i).limit(graphs.get(i).nodeCount()))
            .toArray();
    return model.nodeStates(tape, graphs).segmentMean(owners, graphs.size());
  }
}
