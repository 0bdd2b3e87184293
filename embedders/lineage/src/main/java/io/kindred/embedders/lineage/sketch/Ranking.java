package io.kindred.embedders.lineage.sketch;

import java.util.Arrays;

/** Orders positions by a key. */
public final class Ranking {
  private Ranking() {}

  /** The positions of the keys from the largest to the smallest; equal keys keep their order. */
  public static int[] descending(float[] keys) {
    long[] packed = new long[keys.length];
    for (int i = 0; i < keys.length; i++) {
      int bits = Float.floatToIntBits(keys[i]);
      int ordered = bits ^ ((bits >> 31) & Integer.MAX_VALUE);
      packed[i] = ((long) ~ordered << 32) | i;
    }
    Arrays.sort(packed);
    int[] order = new int[keys.length];
    Arrays.setAll(order, i -> (int) packed[i]);
    return order;
  }

  /** The value that the given share of the values stay below. */
  public static float quantile(float[] values, double share) {
    float[] sorted = values.clone();
    Arrays.sort(sorted);
    return sorted[(int) (share * (sorted.length - 1))];
  }
}
