package io.kindred.embedders.graph;

import static io.kindred.embedders.graph.GraphBatch.STRUCTURE_WIDTH;

import io.kindred.storage.graph.Graph;

/**
 * What message passing cannot see, or only late. A node's features are, for each ring size from 3
 * to 8, how many of its edges have a smallest ring of that size; and two measures of its degree.
 * Direction is ignored. Rings take O(edges²) time at worst, so large graphs go without.
 */
final class NodeStructure {
  private static final int SMALLEST_RING = 3;
  private static final int LARGEST_RING = 8;
  private static final int MOST_EDGES_FOR_RINGS = 4096;

  private final Incidence incidence;
  private final int[] queue;

  /** The number of the last search that reached each node. */
  private final int[] reachedBy;

  private int searches;

  private NodeStructure(Graph graph) {
    incidence = Incidence.of(graph);
    queue = new int[graph.nodeCount()];
    reachedBy = new int[graph.nodeCount()];
  }

  /** The features, as {@code [nodes, STRUCTURE_WIDTH]}. */
  static float[] of(Graph graph) {
    NodeStructure search = new NodeStructure(graph);
    float[] features = new float[graph.nodeCount() * STRUCTURE_WIDTH];
    int ringEdges = graph.edgeCount() <= MOST_EDGES_FOR_RINGS ? graph.edgeCount() : 0;
    for (int edge = 0; edge < ringEdges; edge++) {
      int ring = search.smallestRing(graph.source(edge), graph.target(edge));
      if (ring > 0) {
        features[graph.source(edge) * STRUCTURE_WIDTH + ring - SMALLEST_RING]++;
        features[graph.target(edge) * STRUCTURE_WIDTH + ring - SMALLEST_RING]++;
      }
    }
    for (int node = 0; node < graph.nodeCount(); node++) {
      int degree = search.incidence.degree(node);
      features[(node + 1) * STRUCTURE_WIDTH - 2] = (float) degree;
      features[(node + 1) * STRUCTURE_WIDTH - 1] = degree > 2 ? 1 : 0;
    }
    for (int i = 0; i < features.length; i++) {
      features[i] = (float) Math.sqrt(features[i]);
    }
    return features;
  }

  /** Searches breadth first for another way between an edge's ends; 0 if no small ring exists. */
  private int smallestRing(int from, int to) {
    if (from == to || incidence.degree(from) < 2 || incidence.degree(to) < 2) {
      return 0;
    }
    reachedBy[from] = ++searches;
    queue[0] = from;
    int head = 0;
    int tail = 1;
    for (int ring = 2; ring <= LARGEST_RING && head < tail; ring++) {
      for (int end = tail; head < end; head++) {
        int node = queue[head];
        for (int i = incidence.starts()[node]; i < incidence.starts()[node + 1]; i++) {
          int next = incidence.neighbours()[i];
          if (next == to && node != from) {
            return ring;
          }
          if (next != to && reachedBy[next] != searches) {
            reachedBy[next] = searches;
            queue[tail++] = next;
          }
        }
      }
    }
    return 0;
  }
}
