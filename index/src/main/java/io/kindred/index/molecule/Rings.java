package io.kindred.index.molecule;

import io.kindred.storage.SplitMix64;
import io.kindred.storage.graph.PackedGraph;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;

/**
 * The rings of one graph after another. Which arcs lie in a ring is found at once, in time linear
 * for molecules; sizes and counts only when asked for. Not thread-safe.
 */
final class Rings {
  /** A macrocycle through many small rings has exponentially many shortest routes. */
  private static final int MOST_ROUTES = 8;

  private PackedGraph graph = new PackedGraph();
  private boolean[] inRing = {};
  private int[] ringBonds = {};
  private int[] smallest = {};
  private int[] counts = {};
  private int[] queue = {};

  /** All -1 between searches. */
  private int[] depth = {};

  private int[] via = {};
  private int[] branch = {};
  private boolean counted;
  private int components;
  private final Set<Long> seen = new HashSet<>();

  /**
   * Grows a spanning forest; each other edge closes a ring with the tree's path between its ends.
   */
  void load(PackedGraph graph) {
    this.graph = graph;
    int nodes = graph.nodeCount();
    reserve(nodes, graph.arcCount());
    counted = false;
    components = 0;
    Arrays.fill(ringBonds, 0, nodes, 0);
    Arrays.fill(inRing, 0, graph.arcCount(), false);
    for (int root = 0, tail = 0; tail < nodes; root++) {
      if (depth[root] >= 0) {
        continue;
      }
      components++;
      depth[root] = 0;
      via[root] = -1;
      queue[tail++] = root;
      for (int head = tail - 1; head < tail; head++) {
        int node = queue[head];
        for (int arc = graph.firstArc(node), end = graph.endArc(node); arc < end; arc++) {
          int next = graph.neighbour(arc);
          if (depth[next] < 0) {
            depth[next] = depth[node] + 1;
            via[next] = node;
            branch[next] = arc;
            queue[tail++] = next;
          } else if (next != via[node] && next != node && via[next] != node && !inRing[arc]) {
            close(node, arc);
          }
        }
      }
    }
    Arrays.fill(depth, 0, nodes, -1);
  }

  private void close(int node, int arc) {
    mark(node, arc);
    for (int one = node, other = graph.neighbour(arc); one != other; ) {
      int deeper = depth[one] >= depth[other] ? one : other;
      other = one + other - deeper;
      one = via[deeper];
      if (!inRing[branch[deeper]]) {
        mark(one, branch[deeper]);
      }
    }
  }

  private void mark(int node, int arc) {
    int next = graph.neighbour(arc);
    inRing[arc] = true;
    inRing[graph.seekArc(next, node)] = true;
    ringBonds[node]++;
    ringBonds[next]++;
  }

  private void reserve(int nodes, int arcs) {
    if (depth.length < nodes) {
      ringBonds = new int[2 * nodes];
      smallest = new int[2 * nodes];
      counts = new int[2 * nodes];
      queue = new int[2 * nodes];
      depth = new int[2 * nodes];
      Arrays.fill(depth, -1);
      via = new int[2 * nodes];
      branch = new int[2 * nodes];
    }
    if (inRing.length < arcs) {
      inRing = new boolean[2 * arcs];
    }
    Arrays.fill(smallest, 0, nodes, 0);
  }

  int components() {
    return components;
  }

  boolean contains(int arc) {
    return inRing[arc];
  }

  int bondsAt(int node) {
    return ringBonds[node];
  }

  /** The size of the smallest ring through the node, or 0. */
  int smallestAt(int node) {
    if (ringBonds[node] > 0 && smallest[node] == 0) {
      share(node, searchSmallest(node));
    }
    return smallest[node];
  }

  /** Nodes in a row with two ring bonds each lie in the same rings. */
  private void share(int start, int size) {
    smallest[start] = size;
    queue[0] = start;
    for (int head = 0, tail = ringBonds[start] == 2 ? 1 : 0; head < tail; head++) {
      for (int arc = graph.firstArc(queue[head]); arc < graph.endArc(queue[head]); arc++) {
        int next = graph.neighbour(arc);
        if (inRing[arc] && ringBonds[next] == 2 && smallest[next] == 0) {
          smallest[next] = size;
          queue[tail++] = next;
        }
      }
    }
  }

  /** Searches breadth first until two branches from the start meet. */
  private int searchSmallest(int start) {
    int best = Integer.MAX_VALUE;
    int tail = 1;
    queue[0] = start;
    depth[start] = 0;
    for (int head = 0; head < tail && 2 * depth[queue[head]] + 1 < best; head++) {
      int node = queue[head];
      for (int arc = graph.firstArc(node), end = graph.endArc(node); arc < end; arc++) {
        int next = graph.neighbour(arc);
        if (!inRing[arc] || next == start) {
          continue;
        }
        if (depth[next] < 0) {
          depth[next] = depth[node] + 1;
          branch[next] = node == start ? next : branch[node];
          queue[tail++] = next;
        } else if (branch[next] != branch[node]) {
          best = Math.min(best, depth[node] + depth[next] + 1);
        }
      }
    }
    forget(tail);
    return best;
  }

  private void forget(int visited) {
    for (int i = 0; i < visited; i++) {
      depth[queue[i]] = -1;
    }
  }

  /** How many rings run through the node, of those that are the smallest for one of their bonds. */
  int countAt(int node) {
    if (ringBonds[node] > 0 && !counted) {
      counted = true;
      seen.clear();
      Arrays.fill(counts, 0, graph.nodeCount(), 0);
      // Each ring of a fused system passes a node with three ring bonds.
      for (int fork = 0; fork < graph.nodeCount(); fork++) {
        for (int arc = graph.firstArc(fork);
            ringBonds[fork] > 2 && arc < graph.endArc(fork);
            arc++) {
          if (inRing[arc]) {
            countThrough(fork, graph.neighbour(arc));
          }
        }
      }
    }
    return ringBonds[node] == 0 ? 0 : Math.max(1, counts[node]);
  }

  private void countThrough(int start, int goal) {
    int tail = 1;
    queue[0] = start;
    depth[start] = 0;
    for (int head = 0; head < tail && depth[goal] < 0; head++) {
      int node = queue[head];
      for (int arc = graph.firstArc(node), end = graph.endArc(node); arc < end; arc++) {
        int next = graph.neighbour(arc);
        if (inRing[arc] && depth[next] < 0 && (node != start || next != goal)) {
          depth[next] = depth[node] + 1;
          queue[tail++] = next;
        }
      }
    }
    walkBack(goal, depth[goal] + 1, 0, MOST_ROUTES);
    forget(tail);
  }

  /** Counts the shortest routes from here to the start, and returns how many more may follow. */
  private int walkBack(int node, int size, long hash, int routes) {
    via[depth[node]] = node;
    long longer = hash + SplitMix64.mix(node + 1L);
    if (depth[node] == 0) {
      for (int i = seen.add(longer) ? 0 : size; i < size; i++) {
        counts[via[i]]++;
      }
      return routes - 1;
    }
    int left = routes;
    for (int arc = graph.firstArc(node); arc < graph.endArc(node) && left > 0; arc++) {
      if (inRing[arc] && depth[graph.neighbour(arc)] == depth[node] - 1) {
        left = walkBack(graph.neighbour(arc), size, longer, left);
      }
    }
    return left;
  }
}
