package io.kindred.embedders.lineage.sketch;

import java.util.Arrays;
import java.util.regex.Pattern;

/** How finely a layer's values were stored, which bounds how far a mere copy may stray. */
public enum Precision {
  DOUBLE(1e-4),
  SINGLE(1e-4),
  HALF(1e-4),
  BFLOAT(2e-4),
  EIGHT_BITS(2e-3),
  FEWER_BITS(2e-2);

  private static final Pattern FEW_BITS =
      Pattern.compile("(i?q[1-6](?!\\d)|tq|mxfp4|f4|[iu][24]$).*");

  private final double tolerance;

  Precision(double tolerance) {
    this.tolerance = tolerance;
  }

  /** The most by which the cosine of a copy falls short of 1, the sketch's rounding included. */
  public double tolerance() {
    return tolerance;
  }

  /** The coarser of the two. */
  public Precision coarser(Precision other) {
    return compareTo(other) >= 0 ? this : other;
  }

  /** Whether values were rounded to a few levels, which can be done in many ways. */
  public boolean quantised() {
    return this == EIGHT_BITS || this == FEWER_BITS;
  }

  /**
   * Judges by the values too, since rounded weights are often widened again.
   *
   * @param corner the leading values of the leading rows
   */
  public static Precision of(String dtype, float[][] corner) {
    if (FEW_BITS.matcher(dtype).matches()) {
      return FEWER_BITS;
    }
    float[] sizes = new float[corner.length * corner[0].length];
    int count = 0;
    int usedBits = 0;
    for (float[] row : corner) {
      for (float value : row) {
        if (value != 0) {
          sizes[count++] = Math.abs(value);
          usedBits |= Float.floatToRawIntBits(value);
        }
      }
    }
    int mantissa = 23 - Integer.numberOfTrailingZeros(usedBits | 1 << 23);
    if (dtype.matches("([iuq]8|q16|q32).*") || mantissa < 7) {
      return EIGHT_BITS;
    }
    if (mantissa <= 10) {
      return mantissa == 7 ? BFLOAT : HALF;
    }
    Arrays.sort(sizes, 0, count);
    int repeats = 0;
    for (int i = 1; i < count; i++) {
      repeats += sizes[i] == sizes[i - 1] ? 1 : 0;
    }
    if (repeats * 50 > count) {
      return EIGHT_BITS;
    }
    return dtype.equals("f64") ? DOUBLE : SINGLE;
  }
}
