package io.kindred.embedders.graph;

import static java.util.function.Predicate.not;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An untrained network under some options, for the tests of what an encoder can tell apart. */
public record Specimen(GraphModel model) {
  private static final GraphFeatures FEATURES =
      new GraphFeatures(
          Vocabulary.of(Stream.of("a", "b", "c")), Vocabulary.of(Stream.of("x", "y")), false, 0);

  /**
   * A network for prediction, whose nodes have their labels alone.
   *
   * @param options as {@code --set} takes them, between spaces
   */
  public static Specimen of(GraphArchitecture type, String options) {
    return of(type, options, 0);
  }

  /** The same, for nodes with this many attributes. */
  public static Specimen of(GraphArchitecture type, String options, int attributes) {
    TrainingSettings settings = TrainingSettings.seeded(1);
    for (String option :
        Pattern.compile(" ").splitAsStream(options).filter(not(String::isEmpty)).toList()) {
      int equals = option.indexOf('=');
      settings = settings.withOption(option.substring(0, equals), option.substring(equals + 1));
    }
    return new Specimen(
        new GraphModel(
            type,
            Options.of(type, Purpose.PREDICTION, List.of(), settings),
            FEATURES.withAttributes(attributes),
            Parameters.seeded(Device.SIMD, 1)));
  }

  /** An undirected graph with a letter as each node's label, and edges between pairs of ends. */
  public static Graph graph(String labels, int... ends) {
    Graph.Builder graph = Graph.undirected();
    labels.chars().forEach(letter -> graph.addNode(Character.toString(letter)));
    for (int end = 0; end < ends.length; end += 2) {
      graph.addEdge(ends[end], ends[end + 1], "");
    }
    return graph.build();
  }

  /** A path with a letter as each node's label. */
  public static Graph path(String labels) {
    return graph(
        labels,
        IntStream.range(1, labels.length())
            .flatMap(node -> IntStream.of(node - 1, node))
            .toArray());
  }

  /** Weights by their name within the network. */
  public Parameter weights(String name) {
    return model.parameters().all().stream()
        .filter(weights -> weights.name().equals("network." + name))
        .findFirst()
        .orElseThrow(() -> new AssertionError("no weights " + name));
  }

  public float[] readout(Graph graph) {
    GraphModel.Prepared prepared = model.prepare(graph);
    try (Tape tape = Tape.inference(Device.SIMD)) {
      return model.graphStates(tape, List.of(prepared)).toFloats();
    }
  }

  /** Each node's state, in the graph's own order. */
  public float[][] states(Graph graph, float... attributes) {
    GraphModel.Prepared prepared = model.prepare(graph, attributes);
    try (Tape tape = Tape.inference(Device.SIMD)) {
      Tensor states = model.nodeStates(tape, List.of(prepared));
      return Arrays.stream(prepared.input().positions())
          .mapToObj(row -> states.slice(0, row, row + 1).toFloats())
          .toArray(float[][]::new);
    }
  }

  public void assertConfuses(Graph one, Graph other) {
    double gap = gap(readout(one), readout(other));
    assertTrue(gap < 1e-5, "they differ by " + gap);
  }

  public void assertSeparates(Graph one, Graph other) {
    double gap = gap(readout(one), readout(other));
    assertTrue(gap > 1e-4, "they differ by only " + gap);
  }

  /** The largest difference, as a share of the largest value. */
  public static double gap(float[] one, float[] other) {
    assertEquals(one.length, other.length);
    double gap = 0;
    double largest = Float.MIN_NORMAL;
    for (int i = 0; i < one.length; i++) {
      gap = Math.max(gap, Math.abs(one[i] - other[i]));
      largest = Math.max(largest, Math.abs(one[i]));
    }
    return gap / largest;
  }

  /** Holds the gradients of the readout of a few small graphs to finite differences. */
  public void checkGradients() {
    List<GraphModel.Prepared> graphs =
        Stream.of(graph("abca", 0, 1, 1, 2, 2, 0), path("cabbacb")).map(model::prepare).toList();
    FiniteDifferences.check(model.parameters(), tape -> model.graphStates(tape, graphs));
  }

  /** Asserts that a sentence refuses the options. */
  public static void assertRefused(GraphArchitecture type, String options, String sentence) {
    assertEquals(
        sentence, assertThrows(KindredException.class, () -> of(type, options)).getMessage());
  }
}
