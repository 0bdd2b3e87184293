package io.kindred.index.screen;

import io.kindred.storage.graph.CommonLabels;
import io.kindred.storage.graph.PackedGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Which features a stored graph was indexed with. A query is screened against each profile on that
 * profile's terms, which is how dense, directed and unlabelled graphs share a collection.
 *
 * @param depth the edges in the longest path counted: fewer in a dense graph
 */
public record Profile(boolean nodeLabels, boolean edgeLabels, boolean directed, int depth) {
  static final int MAX_DEPTH = 6;

  /** From this depth on, stars of three edges are counted too. */
  static final int STAR_DEPTH = 3;

  /** The most work spent on one graph's features. */
  static final long MAX_WORK = 1 << 21;

  private static final long WORK_PER_NODE = 1024;

  /** The profile under which a graph is indexed. */
  public static Profile of(PackedGraph graph) {
    boolean nodeLabels = false;
    for (int node = 0; node < graph.nodeCount() && !nodeLabels; node++) {
      nodeLabels = graph.label(node) != CommonLabels.NONE;
    }
    boolean edgeLabels = graph.arcCount() == 0;
    for (int arc = 0; arc < graph.arcCount() && !edgeLabels; arc++) {
      edgeLabels = graph.arcLabel(arc) != CommonLabels.NONE;
    }
    // Labels that match more than their equals cannot be screened by.
    return new Profile(
        nodeLabels && !graph.hasLooseNodeLabels(),
        edgeLabels && !graph.hasLooseEdgeLabels(),
        graph.isDirected(),
        usualDepth(graph));
  }

  static int usualDepth(PackedGraph graph) {
    return depthWithin(graph, Math.min(MAX_WORK, WORK_PER_NODE * graph.nodeCount()));
  }

  /** The greatest depth whose features surely take no more work than this; at least 1. */
  static int depthWithin(PackedGraph graph, long work) {
    // Walks outnumber paths, and can be counted without being listed.
    long[] walks = new long[graph.nodeCount()];
    long[] longer = new long[graph.nodeCount()];
    Arrays.fill(walks, 1);
    double total = 0;
    for (int depth = 1; depth <= MAX_DEPTH; depth++) {
      for (int node = 0; node < walks.length; node++) {
        long sum = 0;
        for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
          sum += walks[graph.neighbour(arc)];
        }
        longer[node] = sum;
        double degree = graph.degree(node);
        total += sum + (depth == STAR_DEPTH ? degree * (degree - 1) * (degree - 2) / 6 : 0);
      }
      if (total > work) {
        return Math.max(1, depth - 1);
      }
      long[] spare = walks;
      walks = longer;
      longer = spare;
    }
    return MAX_DEPTH;
  }

  public static Profile ofTerm(int term) {
    return new Profile((term & 1) != 0, (term & 2) != 0, (term & 4) != 0, term >>> 3);
  }

  public int term() {
    return (nodeLabels ? 1 : 0) | (edgeLabels ? 2 : 0) | (directed ? 4 : 0) | (depth << 3);
  }

  /** The same labels and direction at any depth. */
  public int family() {
    return term() & 7;
  }

  /** The view with all that the graph has. */
  View fullView() {
    return new View(nodeLabels, edgeLabels, directed, MAX_DEPTH, MAX_DEPTH, true);
  }

  /** Plainer views, for queries that lack labels or direction. */
  List<View> plainViews() {
    List<View> views = new ArrayList<>(2);
    if (nodeLabels && (edgeLabels || directed)) {
      views.add(View.NODE_LABELS);
    }
    if (nodeLabels || edgeLabels || directed) {
      views.add(View.SHAPE);
    }
    return views;
  }
}
