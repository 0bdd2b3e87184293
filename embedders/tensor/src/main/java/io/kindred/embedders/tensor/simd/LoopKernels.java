package io.kindred.embedders.tensor.simd;

import io.kindred.embedders.tensor.Binary;
import java.util.Arrays;

/** The kernels as plain loops. */
final class LoopKernels implements Kernels {
  @Override
  public int lanes() {
    return 1;
  }

  @Override
  public void multiply(Matrix a, Matrix b, Matrix c, int rows, int depth, int columns) {
    // The JIT vectorises a loop only if all its arrays share one index, so rows get their own.
    float[][] right = new float[depth][];
    for (int k = 0; k < depth; k++) {
      int from = b.offset() + k * b.rowStride();
      right[k] = Arrays.copyOfRange(b.values(), from, from + columns);
    }
    float[] sums = new float[columns];
    for (int row = 0; row < rows; row++) {
      Arrays.fill(sums, 0);
      for (int k = 0; k < depth; k++) {
        float factor = a.values()[a.offset() + row * a.rowStride() + k * a.columnStride()];
        addScaled(right[k], factor, sums);
      }
      System.arraycopy(sums, 0, c.values(), c.offset() + row * c.rowStride(), columns);
    }
  }

  private static void addScaled(float[] values, float factor, float[] sums) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += factor * values[i];
    }
  }

  @Override
  public void combine(
      Binary function,
      float[] a,
      int aFrom,
      float[] b,
      int bFrom,
      float[] out,
      int from,
      int length) {
    for (int i = 0; i < length; i++) {
      out[from + i] = apply(function, a[aFrom + i], b[bFrom + i]);
    }
  }

  static float apply(Binary function, float a, float b) {
    return switch (function) {
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case MAX -> Math.max(a, b);
      case EQUAL -> a == b ? 1 : 0;
      case RELU_SLOPE -> b > 0 ? a : 0;
      case SIGMOID_SLOPE -> a * (b - b * b);
      case TANH_SLOPE -> a - a * b * b;
    };
  }

  @Override
  public void exp(float[] x, float scale, float[] out, int length) {
    for (int i = 0; i < length; i++) {
      out[i] = (float) Math.exp(scale * x[i]);
    }
  }

  @Override
  public void addScaled(float[] x, int from, float factor, float[] out, int to, int length) {
    for (int i = 0; i < length; i++) {
      out[to + i] += factor * x[from + i];
    }
  }
}
