package io.kindred.embedders.graph;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import io.kindred.storage.graph.Graph;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/**
 * The graphs that a network takes, and what it reads of them. Start from {@link #ANY}.
 *
 * @param onlyAcyclic whether a graph must be directed and have no cycle
 */
@PublicApi(Tier.ADVANCED)
public record Accepts(
    int mostNodes, boolean onlyAcyclic, boolean readsEdgeLabels, boolean readsDirection) {
  /** Every graph, with its edge labels and directions. */
  public static final Accepts ANY = new Accepts(Integer.MAX_VALUE, false, true, true);

  public Accepts upTo(int nodes) {
    return new Accepts(nodes, onlyAcyclic, readsEdgeLabels, readsDirection);
  }

  public Accepts acyclic() {
    return new Accepts(mostNodes, true, readsEdgeLabels, readsDirection);
  }

  public Accepts ignoringEdgeLabels() {
    return new Accepts(mostNodes, onlyAcyclic, false, readsDirection);
  }

  /** The network is then given every graph as an undirected one. */
  public Accepts ignoringDirection() {
    return new Accepts(mostNodes, onlyAcyclic, readsEdgeLabels, false);
  }

  /** Why the graph is refused, if it is. */
  public Optional<String> refusal(Graph graph) {
    if (graph.nodeCount() > mostNodes) {
      return Optional.of(
          "it has %d nodes, and the most is %d".formatted(graph.nodeCount(), mostNodes));
    }
    if (onlyAcyclic && !graph.isDirected() && graph.edgeCount() > 0) {
      return Optional.of("it is undirected, and only directed acyclic graphs are taken");
    }
    if (onlyAcyclic && hasCycle(graph)) {
      return Optional.of("it has a cycle, and only directed acyclic graphs are taken");
    }
    return Optional.empty();
  }

  /** Takes away nodes without incoming edges until none is left, or only cycles are. */
  private static boolean hasCycle(Graph graph) {
    int[] incoming = new int[graph.nodeCount()];
    int[] firstEdge = new int[graph.nodeCount() + 1];
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      incoming[graph.target(edge)]++;
      firstEdge[graph.source(edge) + 1]++;
    }
    Deque<Integer> free = new ArrayDeque<>();
    for (int node = 0; node < incoming.length; node++) {
      firstEdge[node + 1] += firstEdge[node];
      if (incoming[node] == 0) {
        free.add(node);
      }
    }
    int left = incoming.length;
    for (; !free.isEmpty(); left--) {
      int node = free.remove();
      for (int edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) {
        if (--incoming[graph.target(edge)] == 0) {
          free.add(graph.target(edge));
        }
      }
    }
    return left > 0;
  }

  /** Such as {@code graphs of up to 512 nodes; ignores edge labels}. */
  @Override
  public String toString() {
    List<String> ignored = new ArrayList<>();
    if (!readsEdgeLabels) {
      ignored.add("edge labels");
    }
    if (!readsDirection) {
      ignored.add("direction");
    }
    return (onlyAcyclic ? "directed acyclic graphs" : "graphs")
        + (mostNodes == Integer.MAX_VALUE ? " of any size" : " of up to " + mostNodes + " nodes")
        + (ignored.isEmpty() ? "" : "; ignores " + String.join(" and ", ignored));
  }
}
