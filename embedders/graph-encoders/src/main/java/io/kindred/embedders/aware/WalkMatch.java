package io.kindred.embedders.aware;

import io.kindred.storage.graph.Graph;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An {@code aware} encoder's walk weights, laid over the match of two graphs edge by edge. */
public final class WalkMatch {
  /**
   * An edge of one graph.
   *
   * @param labels of its source, itself and its target
   */
  public record Edge(List<Integer> nodes, String labels, double weight) {}

  /** Two edges that the match lays on each other, or one that has no partner. */
  public record Pair(@Nullable Edge first, @Nullable Edge second) {
    double weight() {
      return Math.max(first == null ? 0 : first.weight, second == null ? 0 : second.weight);
    }
  }

  private final List<Pair> pairs = new ArrayList<>();

  /** The mapping gives each node of the first graph its node in the second, or -1. */
  public WalkMatch(WalkWeights weights, Graph first, Graph second, List<Integer> mapping) {
    Map<List<Integer>, Deque<Edge>> free = new LinkedHashMap<>();
    boolean directed = first.isDirected() && second.isDirected();
    for (Edge edge : edges(second, weights)) {
      free.computeIfAbsent(key(edge.nodes.stream(), directed), ends -> new ArrayDeque<>())
          .add(edge);
    }
    for (Edge edge : edges(first, weights)) {
      Deque<Edge> partners = free.get(key(edge.nodes.stream().map(mapping::get), directed));
      pairs.add(new Pair(edge, partners == null ? null : partners.poll()));
    }
    free.values().forEach(left -> left.forEach(edge -> pairs.add(new Pair(null, edge))));
    pairs.sort(Comparator.comparingDouble(Pair::weight).reversed());
  }

  /** The heaviest first. */
  public List<Pair> pairs() {
    return List.copyOf(pairs);
  }

  private static List<Integer> key(Stream<Integer> ends, boolean directed) {
    return (directed ? ends : ends.sorted()).toList();
  }

  private static List<Edge> edges(Graph graph, WalkWeights weights) {
    double[] importances = weights.importances(graph);
    List<Edge> edges = new ArrayList<>();
    for (int edge = 0; edge < importances.length; edge++) {
      int source = graph.source(edge);
      int target = graph.target(edge);
      String label = graph.edgeLabel(edge).isEmpty() ? "-" : "-" + graph.edgeLabel(edge) + "-";
      edges.add(
          new Edge(
              List.of(source, target),
              graph.nodeLabel(source) + label + graph.nodeLabel(target),
              Math.round(importances[edge] * 1000) / 1000.0));
    }
    return edges;
  }
}
