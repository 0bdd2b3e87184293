package io.kindred.index.match;

import io.kindred.storage.graph.CommonLabels;
import io.kindred.storage.graph.PackedGraph;
import org.jspecify.annotations.Nullable;

/**
 * Orders a pattern's nodes so that a wrong partial match fails early: next comes the node with the
 * most edges to those before it, then the one with the rarest label, then the highest degree.
 */
final class MatchOrder {
  private static final int CARBON = CommonLabels.numberOf("C");
  private static final int LABEL_SLOTS = 256;
  private static final int MOST = 0xFFFF;

  private final int[] labelCounts = new int[LABEL_SLOTS];
  private long[] priority = {};
  private int[] waiting = {};
  private int[] slot = {};

  /** Fills {@code order} with the pattern's nodes, whose frequencies may be known better. */
  void arrange(PackedGraph pattern, int @Nullable [] frequencies, int[] order) {
    int nodes = pattern.nodeCount();
    if (priority.length < nodes) {
      priority = new long[2 * nodes];
      waiting = new int[2 * nodes];
      slot = new int[2 * nodes];
    }
    rate(pattern, frequencies);
    // In waiting, [0, placed) is done and [placed, frontier) touches what is done.
    int frontier = 0;
    for (int placed = 0; placed < nodes; placed++) {
      int end = frontier > placed ? frontier : nodes;
      int best = waiting[placed];
      for (int i = placed + 1; i < end; i++) {
        if (priority[waiting[i]] > priority[best]) {
          best = waiting[i];
        }
      }
      moveTo(best, placed);
      order[placed] = best;
      frontier = Math.max(frontier, placed + 1);
      for (int arc = pattern.firstArc(best); arc < pattern.endArc(best); arc++) {
        int neighbour = pattern.neighbour(arc);
        priority[neighbour] += 1L << 32;
        if (slot[neighbour] >= frontier) {
          moveTo(neighbour, frontier++);
        }
      }
    }
  }

  private void rate(PackedGraph pattern, int @Nullable [] frequencies) {
    int nodes = pattern.nodeCount();
    for (int node = 0; node < nodes; node++) {
      labelCounts[pattern.label(node) % LABEL_SLOTS]++;
    }
    for (int node = 0; node < nodes; node++) {
      int label = pattern.label(node);
      // The pattern's own counts stand in for the corpus's, where carbon is nearly everywhere.
      int frequency =
          label == CommonLabels.NONE
              ? MOST
              : label == CARBON ? MOST - 1 : Math.min(labelCounts[label % LABEL_SLOTS], MOST - 2);
      frequency = frequencies == null ? frequency : Math.min(frequencies[node], MOST);
      priority[node] = ((long) (MOST - frequency) << 16) | Math.min(pattern.degree(node), MOST);
      waiting[node] = node;
      slot[node] = node;
    }
    for (int node = 0; node < nodes; node++) {
      labelCounts[pattern.label(node) % LABEL_SLOTS] = 0;
    }
  }

  private void moveTo(int node, int place) {
    int displaced = waiting[place];
    waiting[slot[node]] = displaced;
    slot[displaced] = slot[node];
    waiting[place] = node;
    slot[node] = place;
  }
}
