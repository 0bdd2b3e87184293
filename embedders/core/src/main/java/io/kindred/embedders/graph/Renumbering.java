package io.kindred.embedders.graph;

import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Multigraphs;
import java.util.stream.IntStream;

/** The same graph, written another way. */
final class Renumbering {
  private Renumbering() {}

  /** The graph without its edges' directions. */
  static Graph undirected(Graph graph) {
    return graph.isDirected()
        ? copy(graph, IntStream.range(0, graph.nodeCount()).toArray(), Graph.undirected())
        : graph;
  }

  /** The graph whose node i is node {@code origins[i]} of this one. */
  static Graph inOrder(Graph graph, int[] origins) {
    return copy(graph, origins, Multigraphs.builderLike(graph));
  }

  /** The same for a row of values a node. */
  static float[] rowsInOrder(float[] rows, int[] origins) {
    int width = rows.length / origins.length;
    float[] ordered = new float[rows.length];
    for (int node = 0; node < origins.length; node++) {
      System.arraycopy(rows, origins[node] * width, ordered, node * width, width);
    }
    return ordered;
  }

  private static Graph copy(Graph graph, int[] origins, Graph.Builder copy) {
    int[] positions = new int[origins.length];
    for (int origin : origins) {
      positions[origin] = copy.addNode(graph.nodeLabel(origin));
    }
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      copy.addEdge(
          positions[graph.source(edge)], positions[graph.target(edge)], graph.edgeLabel(edge));
    }
    return copy.build();
  }
}
