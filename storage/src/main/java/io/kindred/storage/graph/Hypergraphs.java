package io.kindred.storage.graph;

/**
 * A hypergraph is kept as a graph with one more node for each hyperedge, joined to its members.
 * That node is labelled {@code hyperedge}, or {@code hyperedge:KIND} for a hyperedge with a label.
 */
public final class Hypergraphs {
  private static final String MARK = "hyperedge";

  private Hypergraphs() {}

  /** Adds a hyperedge over nodes that were added before. The label may be empty. */
  public static void addHyperedge(Graph.Builder graph, String label, int... members) {
    int hub = graph.addNode(label.isEmpty() ? MARK : MARK + ":" + label);
    for (int member : members) {
      graph.addEdge(member, hub, "");
    }
  }

  /** Whether the node stands for a hyperedge. */
  public static boolean isHyperedge(Graph graph, int node) {
    String label = graph.nodeLabel(node);
    return label.equals(MARK) || label.startsWith(MARK + ":");
  }
}
