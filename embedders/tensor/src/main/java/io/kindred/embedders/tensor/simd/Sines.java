package io.kindred.embedders.tensor.simd;

/** Sines and cosines of whole arrays, to within 3e-7 and several times faster than {@link Math}. */
final class Sines {
  /** Adding and then subtracting this rounds a float to a whole number. */
  private static final float ROUNDER = 0x1.8p23f;

  /** Pi in two parts. The first is so short that its multiples are exact up to the limit. */
  private static final float PI_HIGH = 3.140625f;

  private static final float PI_LOW = (float) (Math.PI - PI_HIGH);
  private static final float LIMIT = 1000;
  private static final float INVERSE_PI = (float) (1 / Math.PI);

  private Sines() {}

  static void sin(float[] x, float[] out, int size) {
    shifted(x, 0, out, size);
  }

  static void cos(float[] x, float[] out, int size) {
    shifted(x, 0.5f, out, size);
  }

  /** {@code sin(x + shift * pi)}: takes whole half-turns off, then sums Taylor's series. */
  private static void shifted(float[] x, float shift, float[] out, int size) {
    for (int i = 0; i < size; i++) {
      float turns = (x[i] * INVERSE_PI + shift + ROUNDER) - ROUNDER;
      float odd = Math.abs(turns - 2 * ((0.5f * turns + ROUNDER) - ROUNDER));
      out[i] = (1 - 2 * odd) * (x[i] - (turns - shift) * PI_HIGH - (turns - shift) * PI_LOW);
    }
    for (int i = 0; i < size; i++) {
      float u = out[i] * out[i];
      float tail = 1f / 120 + u * (-1f / 5040 + u * (1f / 362_880 + u * (-1f / 39_916_800)));
      out[i] += out[i] * u * (-1f / 6 + u * tail);
    }
    for (int i = 0; i < size; i++) {
      if (Math.abs(x[i]) > LIMIT) {
        out[i] = (float) (shift == 0 ? Math.sin(x[i]) : Math.cos(x[i]));
      }
    }
  }
}
