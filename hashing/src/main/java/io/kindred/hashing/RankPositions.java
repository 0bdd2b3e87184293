package io.kindred.hashing;

import java.util.List;

/**
 * The ranks that hashing looks at: 0, {@code stride}, and so on, {@code count} in all. A smaller
 * set is padded with zeros, and a larger one is hashed by its highest values in each coordinate.
 * The distance itself always uses every rank.
 */
public record RankPositions(int count, int stride) {
  private static final int MOST = 80;
  private static final double COVERED = 0.99;

  public RankPositions {
    if (count < 1 || stride < 1) {
      throw new IllegalArgumentException(count + " ranks at a stride of " + stride);
    }
  }

  /**
   * At most 80 positions that span 99% of the sample's sets. Skipping ranks hides small changes of
   * size, so there is a stride only where most sets are larger than that.
   */
  public static RankPositions spanning(List<SortedCoordinates> sample) {
    int[] sizes = sample.stream().mapToInt(item -> Math.max(1, item.ranks())).sorted().toArray();
    int stride = (sizes[sizes.length / 2] + MOST - 1) / MOST;
    int span = sizes[(int) (sizes.length * COVERED)];
    return new RankPositions(Math.min(MOST, (span + stride - 1) / stride), stride);
  }

  /** How many of the positions the item reaches. */
  int reachedBy(SortedCoordinates item) {
    return Math.min(count, (item.ranks() + stride - 1) / stride);
  }

  /** The item's level at a position that it reaches. */
  int level(SortedCoordinates item, int position, int coordinate) {
    return item.levels()[position * stride * item.dimension() + coordinate];
  }
}
