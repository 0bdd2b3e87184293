package io.kindred.storage.graph;

import static java.util.Objects.requireNonNull;

import io.kindred.storage.PublicApi;
import io.kindred.storage.graph.query.QueryPattern;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * An immutable graph with nodes numbered from 0 and a text label on each node and edge. The empty
 * label means none.
 *
 * <p>Self-loops are kept. Edges with the same ends and label are one edge, and so is an undirected
 * edge listed both ways. Parallel edges with different labels stay apart, but an unlabelled edge
 * beside a labelled one adds nothing and is dropped. Edges are numbered in the order of their
 * source, target and label; an undirected edge has {@code source <= target}. A graph from a file
 * that calls itself a multigraph keeps all its edges.
 *
 * <p>Nodes may also have names, which play no part in matching or in {@link #equals}.
 */
@PublicApi
public final class Graph {
  private final boolean directed;
  private final String[] nodeLabels;
  private final Edge[] edges;
  final Atom @Nullable [] atoms;

  /** What a query's text says beyond this graph. */
  final @Nullable QueryPattern pattern;

  final @Nullable NodeNames names;
  final float[] features;
  final boolean multigraph;

  private record Edge(int source, int target, String label) implements Comparable<Edge> {
    @Override
    public int compareTo(Edge other) {
      if (source != other.source) {
        return Integer.compare(source, other.source);
      }
      return target != other.target
          ? Integer.compare(target, other.target)
          : label.compareTo(other.label);
    }
  }

  private Graph(
      boolean directed,
      String[] nodeLabels,
      Edge[] edges,
      boolean multigraph,
      Atom @Nullable [] atoms,
      @Nullable QueryPattern pattern,
      @Nullable NodeNames names,
      float[] features) {
    this.multigraph = multigraph;
    this.names = names;
    this.features = features;
    this.directed = directed;
    this.nodeLabels = nodeLabels;
    this.edges = edges;
    this.atoms = atoms;
    this.pattern = pattern;
  }

  Graph with(Atom @Nullable [] atoms, @Nullable QueryPattern pattern) {
    return new Graph(directed, nodeLabels, edges, multigraph, atoms, pattern, names, features);
  }

  Graph with(@Nullable NodeNames names, float[] features) {
    return new Graph(directed, nodeLabels, edges, multigraph, atoms, pattern, names, features);
  }

  /** Starts an undirected graph. */
  public static Builder undirected() {
    return new Builder(false);
  }

  /** Starts a directed graph. */
  public static Builder directed() {
    return new Builder(true);
  }

  public boolean isDirected() {
    return directed;
  }

  public int nodeCount() {
    return nodeLabels.length;
  }

  public int edgeCount() {
    return edges.length;
  }

  public String nodeLabel(int node) {
    return nodeLabels[node];
  }

  /**
   * Each node's name, or the empty string for a node without one. The list is empty if the nodes
   * have no names but their numbers.
   */
  public List<String> nodeNames() {
    return names == null ? List.of() : names;
  }

  public int source(int edge) {
    return edges[edge].source;
  }

  public int target(int edge) {
    return edges[edge].target;
  }

  public String edgeLabel(int edge) {
    return edges[edge].label;
  }

  /** Equal as numbered: isomorphic graphs with other node numbers differ. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Graph that
        && directed == that.directed
        && Arrays.equals(nodeLabels, that.nodeLabels)
        && Arrays.equals(edges, that.edges)
        && Arrays.equals(atoms, that.atoms)
        && Objects.equals(pattern, that.pattern);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(nodeLabels) + Arrays.hashCode(edges);
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(" ", Arrays.toString(nodeLabels) + " {", "}");
    for (Edge edge : edges) {
      String label = edge.label.isEmpty() ? "" : ":" + edge.label;
      text.add(edge.source + (directed ? ">" : "-") + edge.target + label);
    }
    return text.toString();
  }

  /** Collects nodes and edges. Not thread-safe. */
  @PublicApi
  public static final class Builder {
    private static final int SHARED_LABELS = 4096;

    private final Map<String, String> texts = new HashMap<>();
    private final boolean directed;
    private final List<String> nodeLabels = new ArrayList<>();
    private final List<Edge> edges = new ArrayList<>();
    private final List<String> names = new ArrayList<>(0);
    boolean keepsParallelEdges;

    private Builder(boolean directed) {
      this.directed = directed;
    }

    /** Adds a node and returns its number. */
    public int addNode(String label) {
      nodeLabels.add(shared(label));
      return nodeLabels.size() - 1;
    }

    /** Adds a node with a name, by which results will call it, and returns its number. */
    public int addNode(String label, String name) {
      requireNonNull(name, "name");
      int node = addNode(label);
      padNames(node);
      names.add(name);
      return node;
    }

    private void padNames(int count) {
      while (names.size() < count) {
        names.add("");
      }
    }

    /** Adds an edge between two nodes added before. */
    public Builder addEdge(int source, int target, String label) {
      if (Math.min(source, target) < 0 || Math.max(source, target) >= nodeLabels.size()) {
        throw new IllegalArgumentException(
            "edge " + source + "-" + target + " leaves a graph of " + nodeLabels.size() + " nodes");
      }
      String own = shared(label);
      boolean swap = !directed && source > target;
      edges.add(swap ? new Edge(target, source, own) : new Edge(source, target, own));
      return this;
    }

    /** In a large graph, a text for each use of a label would take more room than all the rest. */
    private String shared(String label) {
      requireNonNull(label, "label");
      if (nodeLabels.size() + edges.size() < SHARED_LABELS) {
        return label;
      }
      return texts.size() < SHARED_LABELS
          ? texts.computeIfAbsent(label, text -> text)
          : texts.getOrDefault(label, label);
    }

    public Graph build() {
      return build(null);
    }

    Graph build(Atom @Nullable [] atoms) {
      if (atoms != null && atoms.length != nodeLabels.size()) {
        throw new IllegalArgumentException(
            atoms.length + " atoms for " + nodeLabels.size() + " nodes");
      }
      Edge[] sorted = edges.toArray(new Edge[0]);
      Arrays.sort(sorted);
      int kept = 0;
      boolean multigraph = false;
      for (Edge edge : sorted) {
        if (kept > 0 && absorbs(edge, sorted[kept - 1])) {
          multigraph = keepsParallelEdges;
          kept -= keepsParallelEdges ? 0 : 1;
        }
        sorted[kept++] = edge;
      }
      padNames(names.isEmpty() ? 0 : nodeLabels.size());
      return new Graph(
          directed,
          nodeLabels.toArray(new String[0]),
          Arrays.copyOf(sorted, kept),
          multigraph,
          atoms,
          null,
          names.isEmpty() ? null : NodeNames.of(names),
          NodeFeatures.NONE);
    }

    private static boolean absorbs(Edge edge, Edge earlier) {
      return edge.source == earlier.source
          && edge.target == earlier.target
          && (earlier.label.isEmpty() || earlier.label.equals(edge.label));
    }
  }
}
