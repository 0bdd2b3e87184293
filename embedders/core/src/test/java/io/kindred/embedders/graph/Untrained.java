package io.kindred.embedders.graph;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.text.Words;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A seeded model, for tests of what a network can and cannot see. */
public record Untrained(GraphModel model) {
  /**
   * Builds it without ring and degree features, and with options such as {@code width=8 hops=0}.
   */
  public static Untrained of(GraphArchitecture type, Purpose purpose, String set, Graph... sample) {
    Options options =
        Options.of(type, purpose, List.of(), settings("structure=false canonical=false " + set));
    List<Graph> graphs = List.of(sample);
    return new Untrained(
        new GraphModel(
            type,
            type.fit(options, graphs),
            GraphFeatures.of(graphs, false),
            Parameters.seeded(Device.SIMD, 1)));
  }

  /** Seeded settings with the options between the spaces. */
  public static TrainingSettings settings(String set) {
    TrainingSettings settings = TrainingSettings.seeded(1).withBackend("simd");
    for (String option : Words.split(set, Integer.MAX_VALUE)) {
      int equals = option.indexOf('=');
      settings = settings.withOption(option.substring(0, equals), option.substring(equals + 1));
    }
    return settings;
  }

  /**
   * A graph with a node for each letter, {@code _} for no label, and edges between pairs of ends.
   */
  public static Graph graph(Graph.Builder graph, String labels, int... ends) {
    labels.chars().forEach(c -> graph.addNode(c == '_' ? "" : Character.toString(c)));
    for (int i = 0; i < ends.length; i += 2) {
      graph.addEdge(ends[i], ends[i + 1], "");
    }
    return graph.build();
  }

  public Parameter weights(String name) {
    return model.parameters().all().stream()
        .filter(weights -> weights.name().equals("network." + name))
        .findFirst()
        .orElseThrow();
  }

  /** The node states, as {@code [nodes, width]}. */
  public float[] nodes(Graph graph) {
    List<GraphModel.Prepared> prepared = List.of(model.prepare(graph));
    try (Tape tape = Tape.inference(Device.SIMD)) {
      return model.nodeStates(tape, prepared).toFloats();
    }
  }

  public float[] node(Graph graph, int node) {
    int width = model.network().width();
    return Arrays.copyOfRange(nodes(graph), node * width, (node + 1) * width);
  }

  public float[] readout(Graph graph) {
    List<GraphModel.Prepared> prepared = List.of(model.prepare(graph));
    try (Tape tape = Tape.inference(Device.SIMD)) {
      return model.graphStates(tape, prepared).toFloats();
    }
  }

  /** The largest difference between two graphs' node states, once each has sorted its values. */
  public double gap(Graph first, Graph second) {
    return sortedGap(nodes(first), nodes(second));
  }

  public static double sortedGap(float[] first, float[] second) {
    Arrays.sort(first);
    Arrays.sort(second);
    return gap(first, second);
  }

  public static double gap(float[] first, float[] second) {
    assertEquals(first.length, second.length);
    return IntStream.range(0, first.length)
        .mapToDouble(i -> Math.abs(first[i] - second[i]))
        .max()
        .orElseThrow();
  }

  /** Checks the gradients of the readout, and that the graphs do not disturb each other. */
  public void assertSound(Graph... graphs) {
    List<GraphModel.Prepared> prepared = Arrays.stream(graphs).map(model::prepare).toList();
    FiniteDifferences.check(model.parameters(), tape -> model.graphStates(tape, prepared));
    float[] last = readout(graphs[graphs.length - 1]);
    try (Tape tape = Tape.inference(Device.SIMD)) {
      float[] all = model.graphStates(tape, prepared).toFloats();
      assertArrayEquals(last, Arrays.copyOfRange(all, all.length - last.length, all.length), 1e-4f);
    }
  }

  /** Checks that an action is refused with these words. */
  public static void assertRefused(String cause, Runnable action) {
    String message = assertThrows(KindredException.class, action::run).getMessage();
    assertTrue(String.valueOf(message).contains(cause), message);
  }
}
