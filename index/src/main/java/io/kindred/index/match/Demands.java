package io.kindred.index.match;

/** What a match must satisfy beyond the labels and edges of its {@link MatchPlan}. */
interface Demands {
  /** Whether the host's node {@code images[step]} may take the step, after the earlier ones. */
  boolean admits(int step, int[] images);

  /** Whether two nodes that are {@link Twins} in the pattern are still so under these demands. */
  boolean alike(int node, int other);

  /** The part of {@link #admits} that concerns one node. */
  default boolean allows(int step, int image) {
    return true;
  }

  /** The part of {@link #admits} that concerns two adjacent steps, in either order. */
  default boolean joins(int step, int image, int other, int otherImage) {
    return true;
  }

  /** Whether {@link #allows} and {@link #joins} say all, so that steps may come in any order. */
  default boolean isLocal() {
    return false;
  }
}
