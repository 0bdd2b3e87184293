package io.kindred.hashing;

import java.util.Objects;

/**
 * A set of vectors without its order: each coordinate's values, sorted downwards and rounded to
 * levels from 0 to {@link #MAX_LEVEL}. Ranks past the end count as 0, so sets of any size compare.
 *
 * @param levels rank by rank: coordinate {@code d} of rank {@code r} is at {@code r * dimension +
 *     d}; not copied, and never changed
 */
public record SortedCoordinates(int dimension, byte[] levels) {
  /** Seven bits, so that the difference of two levels fits a signed byte. */
  public static final int MAX_LEVEL = 127;

  public SortedCoordinates {
    if (dimension < 1 || levels.length % dimension != 0) {
      throw new IllegalArgumentException(levels.length + " levels in dimension " + dimension);
    }
  }

  public int ranks() {
    return levels.length / dimension;
  }

  /**
   * The sorted distance from this query to a corpus item's stored levels, in levels.
   *
   * @param corpus holds the item's {@link #levels} from {@code offset} on
   */
  public double distanceTo(byte[] corpus, int offset, int length, CoordinateCost cost) {
    Objects.checkFromIndexSize(offset, length, corpus.length);
    return DistanceKernels.current().distance(levels, corpus, offset, length, cost);
  }

  /** The sorted distance from this query to a corpus item, in levels. */
  public double distanceTo(SortedCoordinates item, CoordinateCost cost) {
    if (item.dimension != dimension) {
      throw new IllegalArgumentException("dimensions " + dimension + " and " + item.dimension);
    }
    return distanceTo(item.levels, 0, item.levels.length, cost);
  }
}
