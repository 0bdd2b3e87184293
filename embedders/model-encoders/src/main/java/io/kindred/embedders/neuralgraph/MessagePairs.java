package io.kindred.embedders.neuralgraph;

/**
 * The directed pairs of nodes along which a layer passes messages.
 *
 * @param opposites where all pairs are linked, the link that runs the other way; else empty
 */
record MessagePairs(int nodes, int[] sources, int[] targets, int[] opposites) {
  int count() {
    return sources.length;
  }

  /** {@code log(1 + the number of links into a node)}, for each node. */
  float[] logDegrees() {
    float[] degrees = new float[nodes];
    for (int target : targets) {
      degrees[target]++;
    }
    for (int node = 0; node < nodes; node++) {
      degrees[node] = (float) Math.log1p(degrees[node]);
    }
    return degrees;
  }
}
