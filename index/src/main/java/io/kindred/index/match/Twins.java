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
