package io.kindred.storage.graph;

/** Graphs in which every parallel edge counts, also one without a label or with another's. */
public final class Multigraphs {
  /** Stands between a stored label and the number of its copy. */
  private static final String COPY = "\u2063#";

  private Multigraphs() {}

  /** Makes the builder keep every edge. */
  public static Graph.Builder keepParallelEdges(Graph.Builder graph) {
    graph.keepsParallelEdges = true;
    return graph;
  }

  /** Whether the graph has edges that would be merged in any other. */
  public static boolean isMultigraph(Graph graph) {
    return graph.multigraph;
  }

  /** An empty builder that treats direction and parallel edges as the graph does. */
  public static Graph.Builder builderLike(Graph graph) {
    Graph.Builder builder = graph.isDirected() ? Graph.directed() : Graph.undirected();
    return graph.multigraph ? keepParallelEdges(builder) : builder;
  }

  /**
   * The edges' labels, with the second and later of equal edges numbered. Two bundles of edges then
   * share as many of these as they share labels, so edit distance needs no case for multigraphs.
   */
  static String[] storedLabels(Graph graph) {
    String[] labels = new String[graph.edgeCount()];
    for (int edge = 0, copy = 0; edge < labels.length; edge++) {
      boolean repeats =
          graph.multigraph
              && edge > 0
              && graph.source(edge) == graph.source(edge - 1)
              && graph.target(edge) == graph.target(edge - 1)
              && graph.edgeLabel(edge).equals(graph.edgeLabel(edge - 1));
      copy = repeats ? copy + 1 : 1;
      labels[edge] = repeats ? graph.edgeLabel(edge) + COPY + copy : graph.edgeLabel(edge);
    }
    return labels;
  }

  static String withoutNumber(String storedLabel) {
    int mark = storedLabel.lastIndexOf(COPY);
    return mark < 0 ? storedLabel : storedLabel.substring(0, mark);
  }
}
