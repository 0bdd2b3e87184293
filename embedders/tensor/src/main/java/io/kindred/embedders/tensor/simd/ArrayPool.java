package io.kindred.embedders.tensor.simd;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Hands out arrays and takes them all back at the end of a step. Lengths are rounded up to four
 * classes per doubling, so that steps of slightly different shapes share their arrays.
 */
final class ArrayPool {
  private static final int SMALLEST = 64;
  private static final int STEPS_PER_DOUBLING = 4;

  /** Arrays that no step has needed for this many steps are left to the collector. */
  private static final int TRIM_INTERVAL = 64;

  private static final class Shelf {
    final List<float[]> arrays = new ArrayList<>();
    int lent;
    int peak;
  }

  private final Shelf[] shelves = new Shelf[Integer.SIZE * STEPS_PER_DOUBLING];
  private final List<Shelf> inUse = new ArrayList<>();
  private long steps;

  ArrayPool() {
    Arrays.setAll(shelves, unused -> new Shelf());
  }

  /** An array of at least this length, with undefined content. */
  float[] take(int size) {
    int last = Math.max(size, SMALLEST) - 1;
    int shift = Integer.SIZE - Integer.numberOfLeadingZeros(last) - 3;
    int leadingBits = last >> shift;
    Shelf shelf = shelves[shift * STEPS_PER_DOUBLING + leadingBits];
    if (shelf.lent == shelf.arrays.size()) {
      shelf.arrays.add(new float[Math.toIntExact((leadingBits + 1L) << shift)]);
    }
    if (shelf.lent == 0) {
      inUse.add(shelf);
    }
    return shelf.arrays.get(shelf.lent++);
  }

  void reclaim() {
    for (Shelf shelf : inUse) {
      shelf.peak = Math.max(shelf.peak, shelf.lent);
      shelf.lent = 0;
    }
    inUse.clear();
    if (++steps % TRIM_INTERVAL == 0) {
      for (Shelf shelf : shelves) {
        shelf.arrays.subList(shelf.peak, shelf.arrays.size()).clear();
        shelf.peak = 0;
      }
    }
  }
}
