package io.kindred.embedders.fingerprint;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Adds each value, with a random sign, to a random one of {@link #WIDTH} cells. The map is linear,
 * so a difference of sketches is the sketch of the difference, and it keeps cosines to about 1/64.
 */
final class CountSketch {
  static final int WIDTH = 4096;

  /** Doubles, as a fine-tune's change may be a millionth of the sums that hold it. */
  private final double[] cells = new double[WIDTH];

  /** Adds the value of the place that this {@link #hash} stands for. */
  void add(long hash, double value) {
    cells[(int) hash & (WIDTH - 1)] += hash < 0 ? -value : value;
  }

  float[] toFloats() {
    float[] values = new float[WIDTH];
    for (int i = 0; i < WIDTH; i++) {
      values[i] = (float) cells[i];
    }
    return values;
  }

  /** SplitMix64's value at this index. Stored fingerprints depend on it. */
  static long hash(long seed, long index) {
    long mixed = seed + (index + 1) * 0x9e3779b97f4a7c15L;
    mixed = (mixed ^ (mixed >>> 30)) * 0xbf58476d1ce4e5b9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94d049bb133111ebL;
    return mixed ^ (mixed >>> 31);
  }

  static long hashAll(long... numbers) {
    return Arrays.stream(numbers).reduce(0, CountSketch::hash);
  }

  static boolean isFinite(float[] values) {
    return IntStream.range(0, values.length).allMatch(i -> Float.isFinite(values[i]));
  }
}
