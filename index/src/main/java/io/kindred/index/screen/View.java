package io.kindred.index.screen;

/**
 * A way to look at a graph when counting its features. Where a view reads labels, a feature that
 * touches an unlabelled node or edge is not counted, since that may match anything.
 *
 * @param pathDepth the edges in the longest path counted
 * @param cycleDepth the edges in the longest path tested for closing into a cycle
 * @param fine whether short features get two thresholds per doubling of a count, not one
 */
record View(
    boolean nodeLabels,
    boolean edgeLabels,
    boolean direction,
    int pathDepth,
    int cycleDepth,
    boolean fine) {
  static final View NODE_LABELS = new View(true, false, false, 2, 2, false);
  static final View SHAPE = new View(false, false, false, 1, 5, false);

  /** Keeps the features of different views apart. */
  int salt() {
    return Hashes.mix(
        (nodeLabels ? 1 : 0) | (edgeLabels ? 2 : 0) | (direction ? 4 : 0), fine ? 1 : 0);
  }
}
