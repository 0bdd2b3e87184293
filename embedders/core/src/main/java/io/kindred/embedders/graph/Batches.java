package io.kindred.embedders.graph;

import io.kindred.embedders.tensor.Device;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Encodes many graphs in batches that are large enough to keep a GPU busy. */
public final class Batches {
  private static final int NODES_ON_CPU = 2048;
  private static final int NODES_ON_GPU = 32_768;

  private Batches() {}

  /** Splits graphs, in their order, into batches that suit the device. */
  public static List<List<GraphModel.Prepared>> of(
      List<GraphModel.Prepared> graphs, Device device) {
    int most = device == Device.ND4J && Device.hasGpu() ? NODES_ON_GPU : NODES_ON_CPU;
    List<List<GraphModel.Prepared>> batches = new ArrayList<>();
    int start = 0;
    int nodes = 0;
    for (int end = 1; end <= graphs.size(); end++) {
      nodes += graphs.get(end - 1).nodeCount();
      if (nodes >= most || end == graphs.size()) {
        batches.add(graphs.subList(start, end));
        start = end;
        nodes = 0;
      }
    }
    return batches;
  }

  /** Each graph's result; none for a graph without nodes, or one that the model refuses. */
  public static <R> List<Optional<R>> map(
      GraphModel model,
      List<Graph> graphs,
      Function<List<GraphModel.Prepared>, List<R>> batchwise) {
    List<Optional<GraphModel.Prepared>> prepared =
        graphs.stream().map(graph -> prepare(model, graph)).toList();
    Deque<R> results = new ArrayDeque<>();
    for (List<GraphModel.Prepared> batch :
        of(prepared.stream().flatMap(Optional::stream).toList(), model.parameters().device())) {
      results.addAll(batchwise.apply(batch));
    }
    return prepared.stream().map(taken -> taken.map(graph -> results.remove())).toList();
  }

  private static Optional<GraphModel.Prepared> prepare(GraphModel model, Graph graph) {
    try {
      return graph.nodeCount() == 0 ? Optional.empty() : Optional.of(model.prepare(graph));
    } catch (KindredException refused) {
      return Optional.empty();
    }
  }
}
