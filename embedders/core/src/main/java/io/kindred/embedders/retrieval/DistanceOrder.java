package io.kindred.embedders.retrieval;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Numbered candidates from the nearest to the farthest, with ties in the order of the numbers. */
final class DistanceOrder {
  /** A distance's bits above its number: floats that are not negative sort as their bits do. */
  private final long[] keys;

  DistanceOrder(int candidates, IntToDoubleFunction distance) {
    keys = new long[candidates];
    for (int number = 0; number < candidates; number++) {
      long bits = Float.floatToIntBits((float) distance.applyAsDouble(number));
      keys[number] = (bits << Integer.SIZE) | number;
    }
    Arrays.sort(keys);
  }

  int numberAt(int rank) {
    return (int) keys[rank];
  }

  boolean areTied(int rank, int otherRank) {
    return keys[rank] >> Integer.SIZE == keys[otherRank] >> Integer.SIZE;
  }
}
