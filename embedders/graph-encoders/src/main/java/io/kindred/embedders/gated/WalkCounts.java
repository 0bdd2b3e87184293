package io.kindred.embedders.gated;

import io.kindred.embedders.graph.Incidence;
import io.kindred.storage.graph.Graph;
import java.util.Arrays;

/**
 * How many walks of each length leave a node without turning straight back. On a tree these are its
 * paths, and they never fall as a graph grows, so they tell a shallow network how far a graph
 * reaches. Direction and loops are ignored. Each length takes O(edges) time.
 */
final class WalkCounts {
  /** Keeps the features of molecules near 1. */
  private static final double SCALE = 0.5;

  /** Sums of such counts stay exact, and so do not depend on the numbering of the nodes. */
  private static final double MOST_WALKS = 1e9;

  private WalkCounts() {}

  /** The logarithms of the counts for 2 edges and up, as {@code [nodes, lengths]}. */
  static float[] of(Graph graph, int lengths) {
    int nodes = graph.nodeCount();
    Incidence incidence = Incidence.of(graph);
    float[] features = new float[nodes * lengths];
    double[] shorter = new double[nodes];
    double[] walks = new double[nodes];
    Arrays.fill(shorter, 1);
    Arrays.setAll(walks, incidence::degree);
    for (int length = 0; length < lengths; length++) {
      double[] longer = new double[nodes];
      for (int node = 0; node < nodes; node++) {
        double onwards = 0;
        for (int i = incidence.starts()[node]; i < incidence.starts()[node + 1]; i++) {
          onwards += walks[incidence.neighbours()[i]];
        }
        // A walk that comes straight back goes on as a shorter one, by any edge but the same.
        int returns = incidence.degree(node) - (length == 0 ? 0 : 1);
        longer[node] = Math.max(0, Math.min(MOST_WALKS, onwards - returns * shorter[node]));
        features[node * lengths + length] = (float) (SCALE * StrictMath.log1p(longer[node]));
      }
      shorter = walks;
      walks = longer;
    }
    return features;
  }
}
