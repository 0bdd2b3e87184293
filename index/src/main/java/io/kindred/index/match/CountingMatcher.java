package io.kindred.index.match;

/** A matcher that can also go through all the matches in one graph. */
public interface CountingMatcher extends Matcher {
  /**
   * Adds the matches in the graph stored at {@code offset} to a tally. {@link Decision#YES} says
   * that none was left out, and there may have been none at all.
   */
  Decision count(byte[] stored, int offset, Effort effort, Matches matches);
}
