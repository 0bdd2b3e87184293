package io.kindred.embedders.graph;

import io.kindred.storage.graph.Graph;

/**
 * Each node's edges, whatever their direction, without loops.
 *
 * @param starts node n's entries run from {@code starts[n]} up to {@code starts[n + 1]}
 * @param neighbours each entry's other end
 */
public record Incidence(int[] starts, int[] neighbours) {
  public static Incidence of(Graph graph) {
    int[] starts = new int[graph.nodeCount() + 1];
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      if (graph.source(edge) != graph.target(edge)) {
        starts[graph.source(edge)]++;
        starts[graph.target(edge)]++;
      }
    }
    for (int node = 1; node < starts.length; node++) {
      starts[node] += starts[node - 1];
    }
    int[] neighbours = new int[starts[graph.nodeCount()]];
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      int source = graph.source(edge);
      int target = graph.target(edge);
      if (source != target) {
        neighbours[--starts[source]] = target;
        neighbours[--starts[target]] = source;
      }
    }
    return new Incidence(starts, neighbours);
  }

  public int degree(int node) {
    return starts[node + 1] - starts[node];
  }
}
