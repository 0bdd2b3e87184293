package io.kindred.embedders.tokens;

import io.kindred.storage.graph.PackedGraph;
import java.util.Arrays;

/** Finds the nodes that lie on a cycle, whatever the direction of its edges. */
final class Cycles {
  private int[] depth = {};
  private int[] lowest = {};
  private int[] parent = {};
  private int[] nextArc = {};
  private boolean[] onCycle = {};

  /** Tarjan's search, without recursion, in linear time. Parallel edges make no cycle. */
  void find(PackedGraph graph) {
    int nodes = graph.nodeCount();
    if (depth.length < nodes) {
      depth = new int[PackedGraph.roomFor(nodes)];
      lowest = new int[PackedGraph.roomFor(nodes)];
      parent = new int[PackedGraph.roomFor(nodes)];
      nextArc = new int[PackedGraph.roomFor(nodes)];
      onCycle = new boolean[PackedGraph.roomFor(nodes)];
    }
    Arrays.fill(depth, 0, nodes, 0);
    Arrays.fill(onCycle, 0, nodes, false);
    for (int root = 0; root < nodes; root++) {
      if (depth[root] == 0) {
        search(graph, root);
      }
    }
  }

  private void search(PackedGraph graph, int root) {
    enter(graph, root, -1);
    for (int node = root; node >= 0; ) {
      if (nextArc[node] < graph.endArc(node)) {
        int neighbour = graph.neighbour(nextArc[node]++);
        if (depth[neighbour] == 0) {
          enter(graph, neighbour, node);
          node = neighbour;
        } else if (neighbour != parent[node]) {
          lowest[node] = Math.min(lowest[node], depth[neighbour]);
        }
      } else {
        int above = parent[node];
        if (above >= 0 && lowest[node] <= depth[above]) {
          lowest[above] = Math.min(lowest[above], lowest[node]);
          onCycle[node] = true;
          onCycle[above] = true;
        }
        node = above;
      }
    }
  }

  private void enter(PackedGraph graph, int node, int from) {
    parent[node] = from;
    depth[node] = from < 0 ? 1 : depth[from] + 1;
    lowest[node] = depth[node];
    nextArc[node] = graph.firstArc(node);
  }

  boolean passThrough(int node) {
    return onCycle[node];
  }
}
