package io.kindred.embedders.hogt;

/**
 * Nodes that share a community node. Communities may overlap.
 *
 * @param founder the node that stands for a hyperedge or that the learned sampler chose; else -1
 */
record Community(int[] members, int founder) {
  static Community of(int... members) {
    return new Community(members, -1);
  }
}
