package io.kindred.index.match;

/** Decides whether one stored graph after another is a hit for one query. Not thread-safe. */
public interface Matcher {
  /** Tests the graph stored at {@code offset}. */
  Decision test(byte[] stored, int offset, Effort effort);

  /** After {@link Decision#YES}, the stored graph's node for each query node, or -1 for none. */
  int[] mapping();
}
