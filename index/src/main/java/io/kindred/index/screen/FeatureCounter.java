package io.kindred.index.screen;

import io.kindred.storage.graph.CommonLabels;
import io.kindred.storage.graph.PackedGraph;

/** Counts the labelled paths, cycles, stars and loops at each node of a graph. Not thread-safe. */
final class FeatureCounter {
  private static final int WILDCARD = 0;
  private static final int LOOP = 1;
  private static final int CYCLE = 2;
  private static final int STAR = 3;
  private static final int CHARGE = 4;
  private static final int ISOTOPE = 5;

  /** Longer paths are many and rarely repeat, so a coarse grid serves them. */
  private static final int FINE_DEPTH = 2;

  private final SortedCounts counts;
  private PackedGraph graph = new PackedGraph();
  private View view = View.SHAPE;
  private int salt;
  private int pathDepth;
  private int cycleDepth;
  private int fineDepth;
  private int start;

  private int[] nodeHash = {};
  private boolean[] onPath = {};

  /** Each arc's hash as walked forwards and backwards, and that of the edge with both its ends. */
  private int[] forward = {};

  private int[] backward = {};
  private int[] whole = {};

  FeatureCounter(SortedCounts counts) {
    this.counts = counts;
  }

  void count(PackedGraph graph, View view, int depth) {
    this.graph = graph;
    this.view = view;
    salt = view.salt();
    pathDepth = Math.min(depth, view.pathDepth());
    cycleDepth = Math.min(depth, view.cycleDepth());
    // Without labels there are few coordinates, and all the information is in the counts.
    fineDepth = !view.fine() ? -1 : view.nodeLabels() ? FINE_DEPTH : Profile.MAX_DEPTH;
    hashLabels();
    graph.loadAtoms();
    for (start = 0; start < graph.nodeCount(); start++) {
      counts.nextNode();
      int hash = nodeHash[start];
      if (hash != WILDCARD) {
        counts.count(hash, 0, view.fine());
        countMark(CHARGE, graph.charge(start));
        countMark(ISOTOPE, graph.isotope(start));
        extend(start, 0, hash, hash, Hashes.PRIME, 0);
        if (cycleDepth > pathDepth) {
          countLongCycles(start, 0, 0);
        }
        if (pathDepth >= Profile.STAR_DEPTH && (view.nodeLabels() || view.edgeLabels())) {
          countStars();
        }
      }
    }
  }

  /** A coordinate of its own and no part of the label: a query that states none matches any. */
  private void countMark(int kind, int value) {
    if (value != 0) {
      counts.count(Hashes.mix(nodeHash[start] + kind, value), 0, view.fine());
    }
  }

  private void hashLabels() {
    if (nodeHash.length < graph.nodeCount()) {
      nodeHash = new int[PackedGraph.roomFor(graph.nodeCount())];
      onPath = new boolean[nodeHash.length];
    }
    if (forward.length < graph.arcCount()) {
      forward = new int[PackedGraph.roomFor(graph.arcCount())];
      backward = new int[forward.length];
      whole = new int[forward.length];
    }
    for (int node = 0; node < graph.nodeCount(); node++) {
      nodeHash[node] = hash(graph.label(node), view.nodeLabels(), 0);
    }
    for (int node = 0; node < graph.nodeCount(); node++) {
      for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
        int direction = view.direction() ? graph.code(arc) & PackedGraph.DIRECTION_MASK : 0;
        int reverse = direction == 0 ? 0 : direction ^ PackedGraph.DIRECTION_MASK;
        int far = nodeHash[graph.neighbour(arc)];
        forward[arc] =
            far == WILDCARD
                ? WILDCARD
                : hash(graph.arcLabel(arc), view.edgeLabels(), 1 + direction);
        backward[arc] = hash(graph.arcLabel(arc), view.edgeLabels(), 1 + reverse);
        whole[arc] =
            Hashes.mix(Hashes.mix(nodeHash[node], forward[arc]) + Hashes.mix(far, backward[arc]));
      }
    }
  }

  private int hash(int label, boolean read, int role) {
    if (read && label == CommonLabels.NONE) {
      return WILDCARD;
    }
    return Hashes.mix(salt + role, read ? graph.labelHash(label) : 0) | 1;
  }

  /**
   * Counts the features that continue the path from {@link #start} to this node.
   *
   * @param ahead the polynomial hash of the path
   * @param back that of the path walked backwards
   * @param power the weight of the next symbol in {@code back}
   * @param edges the sum of the edges' hashes, the same from wherever a cycle is entered
   */
  private void extend(int node, int depth, int ahead, int back, int power, int edges) {
    onPath[node] = true;
    for (int arc = graph.firstArc(node), end = graph.endArc(node); arc < end; arc++) {
      int next = graph.neighbour(arc);
      if (forward[arc] == WILDCARD) {
        continue;
      }
      if (!onPath[next]) {
        if (depth < pathDepth) {
          int longerAhead = (ahead * Hashes.PRIME + forward[arc]) * Hashes.PRIME + nodeHash[next];
          int longerBack = back + power * (backward[arc] + Hashes.PRIME * nodeHash[next]);
          // One end of a path is enough, but single edges at both ends tell each node's neighbours.
          if (depth == 0 || longerAhead <= longerBack) {
            counts.count(longerAhead, depth + 1, depth < fineDepth);
          }
          if (depth + 1 == pathDepth) {
            close(next, depth + 1, edges + whole[arc]);
          } else if (graph.degree(next) > 1) {
            int nextPower = power * Hashes.PRIME * Hashes.PRIME;
            extend(next, depth + 1, longerAhead, longerBack, nextPower, edges + whole[arc]);
          }
        }
      } else if (next == start && depth != 1) {
        int kind = depth == 0 ? LOOP : CYCLE;
        counts.count(Hashes.mix(edges + whole[arc], kind), depth, depth <= fineDepth);
      }
    }
    onPath[node] = false;
  }

  /** Counts the cycles that one more edge makes of a longest path, without a scan of a hub. */
  private void close(int node, int depth, int edges) {
    int end = depth == 1 ? 0 : graph.endArc(node);
    for (int arc = graph.seekArc(node, start); arc < end && graph.neighbour(arc) == start; arc++) {
      if (forward[arc] != WILDCARD) {
        counts.count(Hashes.mix(edges + whole[arc], CYCLE), depth, depth <= fineDepth);
      }
    }
  }

  /**
   * Counts the cycles longer than the paths in total, each from its lowest node, which is cheap.
   */
  private void countLongCycles(int node, int depth, int edges) {
    onPath[node] = true;
    for (int arc = graph.firstArc(node), end = graph.endArc(node); arc < end; arc++) {
      int next = graph.neighbour(arc);
      if (forward[arc] == WILDCARD) {
        continue;
      }
      if (next == start && depth > pathDepth) {
        counts.countInTotal(edges + whole[arc], depth);
      } else if (next > start && depth < cycleDepth && !onPath[next] && graph.degree(next) > 1) {
        countLongCycles(next, depth + 1, edges + whole[arc]);
      }
    }
    onPath[node] = false;
  }

  private void countStars() {
    int end = graph.endArc(start);
    for (int a = graph.firstArc(start); a < end; a++) {
      for (int b = a + 1; b < end && forward[a] != WILDCARD; b++) {
        for (int c = b + 1; c < end && forward[b] != WILDCARD; c++) {
          if (forward[c] != WILDCARD) {
            int star = Hashes.mix(nodeHash[start] + ray(a) + ray(b) + ray(c), STAR);
            counts.count(star, Profile.STAR_DEPTH, view.fine());
          }
        }
      }
    }
  }

  private int ray(int arc) {
    return Hashes.mix(forward[arc], nodeHash[graph.neighbour(arc)]);
  }
}
