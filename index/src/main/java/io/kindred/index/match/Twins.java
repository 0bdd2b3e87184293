package io.kindred.index.match;

import io.kindred.storage.graph.PackedGraph;

/**
 * Twins are nodes that can swap places without changing the graph, such as the fluorines of CF3 or
 * the members of a clique. A search needs to try only one of their orders.
 */
final class Twins {
  /** How many earlier nodes to look at for a twin. Missing one only costs time. */
  static final int LOOK_BACK = 24;

  private Twins() {}

  /** Fills {@code earlier} with each node's nearest earlier twin, or -1. */
  static void findEarlier(PackedGraph graph, int[] earlier) {
    for (int node = 0; node < graph.nodeCount(); node++) {
      int other = node - 1;
      int last = Math.max(0, node - LOOK_BACK);
      while (other >= last && !are(graph, other, node)) {
        other--;
      }
      earlier[node] = other >= last ? other : -1;
    }
  }

  static boolean are(PackedGraph graph, int a, int b) {
    if (graph.label(a) != graph.label(b) || graph.degree(a) != graph.degree(b)) {
      return false;
    }
    for (int arc = graph.firstArc(a); arc < graph.endArc(a); arc++) {
      int neighbour = graph.neighbour(arc);
      int swapped = neighbour == a ? b : neighbour == b ? a : neighbour;
      if (!graph.hasArc(b, swapped, graph.code(arc), -1)) {
        return false;
      }
    }
    return true;
  }
}
