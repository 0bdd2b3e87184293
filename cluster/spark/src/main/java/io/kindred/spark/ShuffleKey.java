package io.kindred.spark;

import java.io.Serializable;
import java.util.Comparator;
import org.apache.spark.Partitioner;

/**
 * The key of the shuffle: where an entry goes, and where it stood in the run.
 *
 * @param file the number of its file in the run
 * @param number its number in that file
 */
record ShuffleKey(int shard, int file, long number)
    implements Comparable<ShuffleKey>, Serializable {
  private static final Comparator<ShuffleKey> RUN_ORDER =
      Comparator.comparingInt(ShuffleKey::file).thenComparingLong(ShuffleKey::number);

  @Override
  public int compareTo(ShuffleKey other) {
    return RUN_ORDER.compare(this, other);
  }

  /** Sends each entry to the shard that its position names. */
  static final class ByShard extends Partitioner {
    private final int shards;

    ByShard(int shards) {
      this.shards = shards;
    }

    @Override
    public int numPartitions() {
      return shards;
    }

    @Override
    public int getPartition(Object key) {
      return ((ShuffleKey) key).shard;
    }
  }
}
