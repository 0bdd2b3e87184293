package io.kindred.embedders.position;

import java.util.Arrays;

/** Distances in hops, by breadth-first search; weights do not count. */
public final class ShortestPaths {
  /** The distance between nodes that no path joins. */
  public static final int UNREACHABLE = -1;

  private ShortestPaths() {}

  /** The hops from one node to each. */
  public static int[] from(Adjacency graph, int start) {
    int[] hops = new int[graph.nodeCount()];
    Arrays.fill(hops, UNREACHABLE);
    int[] queue = new int[hops.length];
    queue[0] = start;
    hops[start] = 0;
    for (int head = 0, tail = 1; head < tail; head++) {
      for (int next : graph.neighbours[queue[head]]) {
        if (hops[next] == UNREACHABLE) {
          hops[next] = hops[queue[head]] + 1;
          queue[tail++] = next;
        }
      }
    }
    return hops;
  }

  /** The hops between all nodes, as {@code [from][to]}. */
  public static int[][] all(Adjacency graph) {
    int[][] hops = new int[graph.nodeCount()][];
    Arrays.setAll(hops, start -> from(graph, start));
    return hops;
  }
}
