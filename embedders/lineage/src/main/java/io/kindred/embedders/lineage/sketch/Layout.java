package io.kindred.embedders.lineage.sketch;

import java.util.Arrays;

/**
 * A tensor seen as {@code rows} by {@code columns} neurons with {@code taps} kernel positions
 * between each pair. Which side holds the inputs is left open, as formats disagree on it.
 *
 * @param tapsFirst the kernel positions are the slowest axes, as in Keras, not the fastest
 */
public record Layout(long rows, long columns, int taps, boolean tapsFirst) {
  private static final int MAX_TAPS = 4096;

  public static Layout of(long[] shape) {
    int rank = shape.length;
    long size = product(shape, 0, rank);
    long[] sides = Arrays.stream(shape).filter(side -> side > 1).toArray();
    if (sides.length < 2) {
      return new Layout(1, size, 1, false);
    }
    long leading = product(shape, 0, rank - 2);
    long trailing = product(shape, 2, rank);
    if (leading == 1 || trailing == 1) {
      return new Layout(sides[0], sides[1], 1, false);
    }
    boolean tapsFirst = oddity(shape, 0) < oddity(shape, 2);
    long taps = tapsFirst ? leading : trailing;
    if (taps > MAX_TAPS) {
      return new Layout(size / shape[rank - 1], shape[rank - 1], 1, false);
    }
    int first = tapsFirst ? rank - 2 : 0;
    return new Layout(shape[first], shape[first + 1], (int) taps, tapsFirst);
  }

  /** How unlike a kernel the axes from {@code from} on are: kernels are small, square and odd. */
  private static double oddity(long[] shape, int from) {
    long[] kernel = Arrays.copyOfRange(shape, from, from + shape.length - 2);
    long longest = Arrays.stream(kernel).max().orElseThrow();
    boolean square = Arrays.stream(kernel).allMatch(side -> side == longest);
    return longest * (square ? 1 : 8.1) * (longest % 2 == 0 ? 2.1 : 1);
  }

  private static long product(long[] shape, int from, int to) {
    return Arrays.stream(shape, from, to).reduce(1, Math::multiplyExact);
  }

  public boolean isVector() {
    return rows == 1 && taps == 1;
  }

  public long size() {
    return rows * columns * taps;
  }
}
