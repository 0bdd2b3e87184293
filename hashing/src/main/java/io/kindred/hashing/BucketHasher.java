package io.kindred.hashing;

/**
 * Puts sorted coordinates into hash buckets, so that a query shares more buckets with near items
 * than with far ones. The two sides differ where the cost is asymmetric. Thread-safe.
 *
 * <p>A bucket is a number below {@link #bucketCount} that names its table too. No result repeats
 * one.
 */
public interface BucketHasher {
  /** The number of buckets in all tables together. */
  int bucketCount();

  /** The buckets that store an item. */
  int[] corpusBuckets(SortedCoordinates item);

  /** The buckets in which to look for a query's neighbours. */
  int[] queryBuckets(SortedCoordinates query);
}
