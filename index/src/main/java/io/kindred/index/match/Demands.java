package io.kindred.index.match;

/** What a match must satisfy beyond the labels and edges of its {@link MatchPlan}. */
interface Demands {
  /** Whether the host's node {@code images[step]} may take the step, after the earlier ones. */
  boolean admits(int step, int[] images);

  /** Whether two nodes that are {@link Twins} in the pattern are still so under these demands. */
  boolean alike(int node, int other);
}
