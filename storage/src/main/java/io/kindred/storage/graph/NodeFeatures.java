package io.kindred.storage.graph;

/**
 * The numbers that a file gives each node of a {@link Graph}. Encoders read them; matching does
 * not.
 */
public final class NodeFeatures {
  static final float[] NONE = {};

  private NodeFeatures() {}

  /** The features as {@code [nodes, width]}, which must not be changed; empty if there are none. */
  public static float[] of(Graph graph) {
    return graph.features;
  }

  /** How many each node has. */
  public static int width(Graph graph) {
    return graph.features.length / Math.max(1, graph.nodeCount());
  }

  /** The graph with these features, which are not copied. */
  public static Graph attach(Graph graph, float[] features) {
    if (features.length % Math.max(1, graph.nodeCount()) != 0) {
      throw new IllegalArgumentException(
          features.length + " features for " + graph.nodeCount() + " nodes");
    }
    return features.length == 0 && graph.features.length == 0
        ? graph
        : graph.with(graph.names, features);
  }
}
