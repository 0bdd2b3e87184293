package io.kindred.index.match;

import static io.kindred.storage.SplitMix64.mix;

import io.kindred.storage.graph.PackedGraph;
import java.util.Arrays;

/** A hash that isomorphic graphs share, and that others rarely do. */
public final class ColourRefinement {
  private ColourRefinement() {}

  /** Hashes each node with its neighbours for some rounds, then sums the nodes. */
  public static long hash(PackedGraph graph, int rounds) {
    return Arrays.stream(colours(graph, rounds, true)).sum();
  }

  /** Each node's hash, which an isomorphism keeps. */
  static long[] colours(PackedGraph graph, int rounds, boolean edgeLabels) {
    long[] colours = new long[graph.nodeCount()];
    long[] next = new long[graph.nodeCount()];
    Arrays.setAll(colours, node -> mix(graph.labelHash(graph.label(node)) + 1L));
    for (int round = 0; round < rounds; round++) {
      for (int node = 0; node < colours.length; node++) {
        long sum = colours[node];
        for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
          long edge =
              (edgeLabels ? 4L * graph.labelHash(graph.arcLabel(arc)) : 0)
                  + (graph.code(arc) & PackedGraph.DIRECTION_MASK);
          sum += mix(31 * colours[graph.neighbour(arc)] + edge);
        }
        next[node] = mix(sum);
      }
      System.arraycopy(next, 0, colours, 0, colours.length);
    }
    return colours;
  }
}
