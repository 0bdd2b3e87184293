package io.kindred.embedders.neuralgraph;

import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntBinaryOperator;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** Graphs of any architectures as one graph, with their nodes, edges and parameters in a row. */
final class NeuralGraphBatch {
  /** The rows for {@link NeuralGraph#ZERO} and {@link NeuralGraph#ONE}, before the parameters'. */
  private static final int CONSTANTS = 2;

  private final List<NeuralGraph> graphs;
  private final int[] firstNodes;
  private final int[] nodeRows;
  private final int[] edgeRows;
  private final int parameters;

  NeuralGraphBatch(List<NeuralGraph> graphs) {
    this.graphs = graphs;
    firstNodes = starts(graph -> graph.nodes().size());
    int[] firstParameters = starts(graph -> Math.toIntExact(graph.network().parameterCount()));
    parameters = firstParameters[graphs.size()];
    nodeRows =
        join(
            graph -> graph.nodes().stream().flatMapToInt(n -> Arrays.stream(n.slots())).toArray(),
            (graph, slot) -> CONSTANTS + slot + (slot < 0 ? 0 : firstParameters[graph]));
    edgeRows =
        join(
            NeuralGraph::edgeSlots,
            (graph, slot) -> CONSTANTS + slot + (slot < 0 ? 0 : firstParameters[graph]));
  }

  List<NeuralGraph> graphs() {
    return graphs;
  }

  int nodes() {
    return firstNodes[graphs.size()];
  }

  int edges() {
    return graphs.stream().mapToInt(NeuralGraph::edges).sum();
  }

  /** Numbers that each graph gives, one graph after another. */
  int[] collect(Function<NeuralGraph, int[]> values) {
    return join(values, (graph, value) -> value);
  }

  /** Nodes that each graph names, as the batch numbers them. */
  int[] nodeIds(Function<NeuralGraph, int[]> ids) {
    return join(ids, (graph, id) -> firstNodes[graph] + id);
  }

  /** Lays {@code [parameters, channels]} on the nodes: {@code [nodes, slots * channels]}. */
  Tensor onNodes(Tensor features) {
    return withConstants(features).gather(nodeRows).reshape(nodes(), -1);
  }

  /** The same for the edges. */
  Tensor onEdges(Tensor features) {
    return withConstants(features).gather(edgeRows).reshape(edges(), -1);
  }

  /** Undoes {@link #onNodes} and {@link #onEdges}. A parameter with copies gets their mean. */
  Tensor toParameters(Tensor onNodes, Tensor onEdges) {
    int rows = CONSTANTS + parameters;
    return onNodes
        .reshape(nodeRows.length, -1)
        .segmentMean(nodeRows, rows)
        .add(onEdges.reshape(edgeRows.length, -1).segmentMean(edgeRows, rows))
        .slice(0, CONSTANTS, rows);
  }

  /** The edges, and then if asked for each of them reversed. */
  MessagePairs links(boolean twoWay) {
    int[] sources = nodeIds(NeuralGraph::sources);
    int[] targets = nodeIds(NeuralGraph::targets);
    return twoWay
        ? new MessagePairs(nodes(), concat(sources, targets), concat(targets, sources), new int[0])
        : new MessagePairs(nodes(), sources, targets, new int[0]);
  }

  /** Every ordered pair of nodes within each graph, target by target. */
  MessagePairs allPairs() {
    int[] firstPairs = firstPairs();
    int count = firstPairs[nodes()];
    MessagePairs pairs = new MessagePairs(nodes(), new int[count], new int[count], new int[count]);
    for (int graph = 0; graph < graphs.size(); graph++) {
      int first = firstNodes[graph];
      for (int target = first; target < firstNodes[graph + 1]; target++) {
        for (int source = first; source < firstNodes[graph + 1]; source++) {
          int pair = firstPairs[target] + source - first;
          pairs.sources()[pair] = source;
          pairs.targets()[pair] = target;
          pairs.opposites()[pair] = firstPairs[source] + target - first;
        }
      }
    }
    return pairs;
  }

  /** Where each link lies among {@link #allPairs}. */
  int[] pairsOf(MessagePairs links) {
    int[] firstPairs = firstPairs();
    int[] local = collect(graph -> IntStream.range(0, graph.nodes().size()).toArray());
    return IntStream.range(0, links.count())
        .map(link -> firstPairs[links.targets()[link]] + local[links.sources()[link]])
        .toArray();
  }

  private int[] firstPairs() {
    int[] first = new int[nodes() + 1];
    for (int graph = 0; graph < graphs.size(); graph++) {
      for (int node = firstNodes[graph]; node < firstNodes[graph + 1]; node++) {
        first[node + 1] = first[node] + graphs.get(graph).nodes().size();
      }
    }
    return first;
  }

  private Tensor withConstants(Tensor features) {
    if (features.size(0) != parameters) {
      throw new IllegalArgumentException(features + " for " + parameters + " parameters");
    }
    Tape tape = features.tape();
    int channels = features.size(1);
    return Tensor.concat(0, tape.zeros(1, channels), tape.full(1, 1, channels), features);
  }

  private int[] starts(ToIntFunction<NeuralGraph> size) {
    int[] starts = new int[graphs.size() + 1];
    for (int graph = 0; graph < graphs.size(); graph++) {
      starts[graph + 1] = starts[graph] + size.applyAsInt(graphs.get(graph));
    }
    return starts;
  }

  private int[] join(Function<NeuralGraph, int[]> values, IntBinaryOperator renumber) {
    List<int[]> parts = graphs.stream().map(values).toList();
    int[] joined = new int[parts.stream().mapToInt(part -> part.length).sum()];
    int at = 0;
    for (int graph = 0; graph < parts.size(); graph++) {
      for (int value : parts.get(graph)) {
        joined[at++] = renumber.applyAsInt(graph, value);
      }
    }
    return joined;
  }

  private static int[] concat(int[] first, int[] second) {
    return IntStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
  }
}
