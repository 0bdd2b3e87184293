package io.kindred.index.match;

import io.kindred.storage.graph.CommonLabels;
import io.kindred.storage.graph.PackedGraph;
import java.util.BitSet;
import org.apache.lucene.util.InPlaceMergeSorter;
import org.jspecify.annotations.Nullable;

/**
 * Orders a pattern's nodes so that a wrong partial match fails early: next comes the node with the
 * most edges to those before it, then the one with the rarest label, then the highest degree.
 */
final class MatchOrder {
  private static final int CARBON = CommonLabels.numberOf("C");
  private static final int LABEL_SLOTS = 256;
  private static final int MOST = 0xFFFF;

  /** Choosing the best node anew for each step is quadratic. */
  private static final int MOST_CHOSEN_NODES = 4096;

  private final int[] labelCounts = new int[LABEL_SLOTS];
  private long[] priority = {};
  private int[] waiting = {};
  private int[] slot = {};

  /** Fills {@code order} with the pattern's nodes, whose frequencies may be known better. */
  void arrange(PackedGraph pattern, int @Nullable [] frequencies, int[] order) {
    int nodes = pattern.nodeCount();
    if (priority.length < nodes) {
      priority = new long[PackedGraph.roomFor(nodes)];
      waiting = new int[PackedGraph.roomFor(nodes)];
      slot = new int[PackedGraph.roomFor(nodes)];
    }
    rate(pattern, frequencies);
    if (nodes > MOST_CHOSEN_NODES) {
      arrangeBreadthFirst(pattern, order);
      return;
    }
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

  /** Takes roots, and each node's neighbours, by their first priority; twins come together. */
  private void arrangeBreadthFirst(PackedGraph pattern, int[] order) {
    int nodes = pattern.nodeCount();
    sort(pattern, waiting, 0, nodes);
    BitSet placed = new BitSet(nodes);
    for (int next = 0, end = 0, root = 0; next < nodes; next++) {
      for (; next == end; root++) {
        if (!placed.get(waiting[root])) {
          placed.set(waiting[root]);
          order[end++] = waiting[root];
        }
      }
      int first = end;
      for (int arc = pattern.firstArc(order[next]); arc < pattern.endArc(order[next]); arc++) {
        if (!placed.get(pattern.neighbour(arc))) {
          placed.set(pattern.neighbour(arc));
          order[end++] = pattern.neighbour(arc);
        }
      }
      sort(pattern, order, first, end);
    }
  }

  private void sort(PackedGraph pattern, int[] nodes, int from, int to) {
    new InPlaceMergeSorter() {
      @Override
      protected int compare(int i, int j) {
        int byPriority = Long.compare(priority[nodes[j]], priority[nodes[i]]);
        return byPriority != 0 ? byPriority : pattern.label(nodes[i]) - pattern.label(nodes[j]);
      }

      @Override
      protected void swap(int i, int j) {
        int node = nodes[i];
        nodes[i] = nodes[j];
        nodes[j] = node;
      }
    }.sort(from, to);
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
