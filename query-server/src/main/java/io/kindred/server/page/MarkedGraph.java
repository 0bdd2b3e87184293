package io.kindred.server.page;

import io.kindred.storage.graph.Graph;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A graph with marks on some of its nodes and edges, which go by their numbers. */
final class MarkedGraph {
  final Graph graph;
  final Map<Integer, Mark> nodes = new TreeMap<>();
  final Map<Integer, Mark> edges = new TreeMap<>();
  private final Map<List<Integer>, List<Integer>> edgesByEnds = new HashMap<>();

  MarkedGraph(Graph graph) {
    this.graph = graph;
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      List<Integer> ends = List.of(graph.source(edge), graph.target(edge));
      edgesByEnds.computeIfAbsent(ends, key -> new ArrayList<>()).add(edge);
    }
  }

  /**
   * Marks one unmarked edge between two nodes, if possible one of this label.
   *
   * @param directed whether the edge must run from the first end to the second
   */
  void markEdge(List<Integer> ends, String label, boolean directed, Mark mark) {
    List<Integer> reversed = List.of(ends.get(1), ends.get(0));
    (directed ? Stream.of(ends) : Stream.of(ends, reversed))
        .flatMap(key -> edgesByEnds.getOrDefault(key, List.of()).stream())
        .filter(edge -> !edges.containsKey(edge))
        .min(Comparator.comparing(edge -> !graph.edgeLabel(edge).equals(label)))
        .ifPresent(edge -> edges.put(edge, mark));
  }

  /** Shades each node by its share, and each edge by the lesser of its ends'. */
  void shade(double[] shares) {
    for (int node = 0; node < shares.length; node++) {
      int shaded = node;
      Mark.ofShare(shares[node]).ifPresent(mark -> nodes.put(shaded, mark));
    }
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      int shaded = edge;
      Mark.ofShare(Math.min(shares[graph.source(edge)], shares[graph.target(edge)]))
          .ifPresent(mark -> edges.put(shaded, mark));
    }
  }

  boolean hasMarks() {
    return !nodes.isEmpty() || !edges.isEmpty();
  }
}
