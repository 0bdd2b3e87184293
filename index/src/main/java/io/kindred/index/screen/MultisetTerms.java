package io.kindred.index.screen;

import io.kindred.storage.graph.PackedGraph;
import java.util.Arrays;

/**
 * A graph's node labels, edge labels and branches as terms of the form "has a c-th one of these".
 * The number of a query's terms that a graph has is at least the size of the multisets'
 * intersection, which bounds the edit distance from below. A branch is a node's label with the
 * labels and directions of its edges.
 */
public record MultisetTerms(int[] nodes, int[] edges, int[] branches) {
  private static final int TERM_BITS = 20;

  public static MultisetTerms of(PackedGraph graph) {
    int[] nodes = new int[graph.nodeCount()];
    int[] branches = new int[graph.nodeCount()];
    int[] edges = new int[graph.arcCount()];
    int edgeCount = 0;
    for (int node = 0; node < nodes.length; node++) {
      nodes[node] = Hashes.mix(1, graph.labelHash(graph.label(node)));
      branches[node] = Hashes.mix(2, nodes[node]);
      for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
        int label = Hashes.mix(3, graph.labelHash(graph.arcLabel(arc)));
        branches[node] += Hashes.mix(label, graph.code(arc) & PackedGraph.DIRECTION_MASK);
        if (graph.startsEdge(node, arc)) {
          edges[edgeCount++] = label;
        }
      }
    }
    return new MultisetTerms(
        numbered(nodes), numbered(Arrays.copyOf(edges, edgeCount)), numbered(branches));
  }

  private static int[] numbered(int[] members) {
    Arrays.sort(members);
    int[] terms = new int[members.length];
    for (int i = 0, occurrence = 0; i < members.length; i++) {
      occurrence = i > 0 && members[i] == members[i - 1] ? occurrence + 1 : 0;
      terms[i] = Hashes.mix(members[i], occurrence) >>> (Integer.SIZE - TERM_BITS);
    }
    return terms;
  }

  /** The terms of all three kinds, to index. */
  public int[] all() {
    int[] all = Arrays.copyOf(nodes, nodes.length + edges.length + branches.length);
    System.arraycopy(edges, 0, all, nodes.length, edges.length);
    System.arraycopy(branches, 0, all, nodes.length + edges.length, branches.length);
    return all;
  }
}
