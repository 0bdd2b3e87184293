package io.kindred.index.match;

import io.kindred.storage.graph.PackedGraph;
import java.util.Arrays;

/**
 * One graph of an edit-distance search, as the rows or the columns of its assignment problem. Nodes
 * past the graph's own are blanks: pairing with one deletes or inserts a node.
 *
 * <p>An edge is <em>open</em> while both its ends are unassigned, and <em>anchored</em> once one
 * is.
 */
final class EditSide {
  PackedGraph graph = new PackedGraph();
  int nodes;

  /**
   * What a node costs if none of its edges is kept: its loops, anchored and half its open edges.
   */
  long[] unmatchedCost = {};

  int[] openDegree = {};

  /** The labels of the open edges, as a {@link LabelTally}. */
  long[] openLabels = {};

  boolean[] assigned = {};

  private LabelTally tally = new LabelTally();
  private long edgeCost;

  /** Starts over with nothing assigned. An edge that is not kept costs {@code edgeCost}. */
  void reset(PackedGraph graph, int size, long edgeCost, LabelTally tally) {
    this.graph = graph;
    this.nodes = graph.nodeCount();
    this.edgeCost = edgeCost;
    this.tally = tally;
    if (assigned.length < size) {
      unmatchedCost = new long[2 * size];
      openDegree = new int[2 * size];
      openLabels = new long[2 * size];
      assigned = new boolean[2 * size];
    }
    Arrays.fill(assigned, 0, size, false);
    for (int node = 0; node < nodes; node++) {
      recount(node);
    }
    Arrays.fill(unmatchedCost, nodes, size, 0);
    Arrays.fill(openDegree, nodes, size, 0);
    Arrays.fill(openLabels, nodes, size, 0);
  }

  void setAssigned(int node, boolean isAssigned) {
    assigned[node] = isAssigned;
    if (node < nodes) {
      for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
        if (!assigned[graph.neighbour(arc)]) {
          recount(graph.neighbour(arc));
        }
      }
    }
  }

  /** The part of {@link #unmatchedCost} that later assignments cannot change. */
  long settledCost(int node) {
    return unmatchedCost[node] - openDegree[node] * (edgeCost / 2);
  }

  int anchoredDegree(int node) {
    return graph.degree(node) - openDegree[node];
  }

  private void recount(int node) {
    int open = 0;
    long labels = 0;
    for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
      int neighbour = graph.neighbour(arc);
      if (neighbour != node && !assigned[neighbour]) {
        open++;
        labels = tally.add(labels, graph.code(arc));
      }
    }
    openDegree[node] = open;
    openLabels[node] = labels;
    unmatchedCost[node] = (graph.degree(node) - open) * edgeCost + open * (edgeCost / 2);
  }
}
