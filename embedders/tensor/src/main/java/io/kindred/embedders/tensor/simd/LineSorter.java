package io.kindred.embedders.tensor.simd;

import io.kindred.embedders.tensor.Axis;
import java.util.Arrays;

/** Sorts the lines along an axis. An order holds, as floats, the position each value came from. */
final class LineSorter {
  private LineSorter() {}

  static void sort(float[] x, Axis axis, float[] out, float[] order) {
    int stride = axis.inner();
    long[] keys = new long[axis.length()];
    for (int line = 0; line < axis.outer() * stride; line++) {
      int first = start(axis, line);
      for (int i = 0; i < keys.length; i++) {
        keys[i] = (long) ~sortableBits(x[first + i * stride]) << Integer.SIZE | i;
      }
      Arrays.sort(keys);
      for (int i = 0; i < keys.length; i++) {
        int source = (int) keys[i];
        out[first + i * stride] = x[first + source * stride];
        order[first + i * stride] = (float) source;
      }
    }
  }

  static void unsort(float[] x, float[] order, Axis axis, float[] out) {
    int stride = axis.inner();
    for (int line = 0; line < axis.outer() * stride; line++) {
      int first = start(axis, line);
      for (int i = 0; i < axis.length(); i++) {
        int at = first + i * stride;
        out[first + ((int) order[at]) * stride] = x[at];
      }
    }
  }

  private static int start(Axis axis, int line) {
    return line / axis.inner() * axis.length() * axis.inner() + line % axis.inner();
  }

  /** An int that orders as the float does. Adding 0 makes the two zeros one. */
  private static int sortableBits(float value) {
    int bits = Float.floatToRawIntBits(value + 0f);
    return bits ^ ((bits >> 31) & Integer.MAX_VALUE);
  }
}
