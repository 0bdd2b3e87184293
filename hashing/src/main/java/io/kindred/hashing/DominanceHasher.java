package io.kindred.hashing;

import java.util.stream.IntStream;

/**
 * Buckets that say "at least c ranks reach level t in coordinate d", on a fixed grid. An item whose
 * sorted coordinates are nowhere below a query's is in every one of the query's buckets.
 */
public record DominanceHasher(int dimension) implements BucketHasher {
  private static final int[] RANKS = {0, 1, 3, 7, 11};
  private static final int[] LEVELS = {8, 32, 64, 96};

  @Override
  public int bucketCount() {
    return dimension * RANKS.length * LEVELS.length;
  }

  @Override
  public int[] corpusBuckets(SortedCoordinates item) {
    return IntStream.range(0, bucketCount()).filter(bucket -> reaches(item, bucket)).toArray();
  }

  @Override
  public int[] queryBuckets(SortedCoordinates query) {
    return corpusBuckets(query);
  }

  private boolean reaches(SortedCoordinates item, int bucket) {
    int rank = RANKS[bucket / LEVELS.length % RANKS.length];
    int coordinate = bucket / LEVELS.length / RANKS.length;
    return rank < item.ranks()
        && item.levels()[rank * dimension + coordinate] >= LEVELS[bucket % LEVELS.length];
  }
}
