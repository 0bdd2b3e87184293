package io.kindred.embedders.monotone;

import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.PackedGraph;
import java.util.Arrays;

/**
 * A graph without direction, loops and parallel edges. If one graph contains another, so does its
 * skeleton, whichever of them is directed.
 *
 * @param neighbours each node's, in rising order
 */
record Skeleton(int[][] neighbours) {
  static Skeleton of(Graph graph) {
    PackedGraph packed = new PackedGraph().load(GraphCodec.encode(graph), 0);
    int[][] neighbours = new int[graph.nodeCount()][];
    for (int node = 0; node < neighbours.length; node++) {
      int[] found = new int[packed.degree(node)];
      int count = 0;
      for (int arc = packed.firstArc(node); arc < packed.endArc(node); arc++) {
        int other = packed.neighbour(arc);
        if (other != node && (count == 0 || found[count - 1] != other)) {
          found[count++] = other;
        }
      }
      neighbours[node] = Arrays.copyOf(found, count);
    }
    return new Skeleton(neighbours);
  }

  int nodes() {
    return neighbours.length;
  }
}
