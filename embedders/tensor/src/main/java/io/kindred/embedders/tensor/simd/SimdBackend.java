package io.kindred.embedders.tensor.simd;

import io.kindred.embedders.tensor.AdamUpdate;
import io.kindred.embedders.tensor.Axis;
import io.kindred.embedders.tensor.Backend;
import io.kindred.embedders.tensor.Binary;
import io.kindred.embedders.tensor.Broadcast;
import io.kindred.embedders.tensor.Buffer;
import io.kindred.embedders.tensor.GatherSum;
import io.kindred.embedders.tensor.Product;
import io.kindred.embedders.tensor.Reduction;
import io.kindred.embedders.tensor.Unary;
import java.util.Arrays;

/** The primitives on pooled Java arrays. */
public final class SimdBackend implements Backend, GatherSum {
  private static final Kernels KERNELS = Kernels.BEST;

  private static final int NARROW = 64;
  private static final int TILE = 1024;

  private final ArrayPool pool = new ArrayPool();
  private final float[] spread = new float[TILE];
  private final MatrixMultiplier multiplier = new MatrixMultiplier(KERNELS);

  /** Whether this JVM runs the Vector API's kernels, rather than plain loops. */
  public static boolean isVectorized() {
    return KERNELS.lanes() > 1;
  }

  @Override
  public void begin() {}

  @Override
  public void end() {
    pool.reclaim();
  }

  @Override
  public Buffer allocate(int size) {
    return new Floats(pool.take(size), size);
  }

  @Override
  public Buffer upload(float[] values) {
    return new Floats(values, values.length);
  }

  @Override
  public Buffer keep(float[] values) {
    return upload(values.clone());
  }

  @Override
  public float[] download(Buffer buffer) {
    return Arrays.copyOf(Floats.of(buffer), buffer.size());
  }

  @Override
  public void fill(float value, Buffer out) {
    Arrays.fill(Floats.of(out), 0, out.size(), value);
  }

  @Override
  public void map(Unary function, Buffer x, Buffer out) {
    Elementwise.map(function, Floats.of(x), Floats.of(out), out.size());
  }

  @Override
  public void affine(Buffer x, float scale, float shift, Buffer out) {
    Elementwise.affine(Floats.of(x), scale, shift, Floats.of(out), out.size());
  }

  @Override
  public void combine(Binary function, Buffer left, Buffer right, Broadcast shapes, Buffer out) {
    float[] a = Floats.of(left);
    float[] b = Floats.of(right);
    float[] result = Floats.of(out);
    if (left.size() == out.size() && right.size() == out.size()) {
      KERNELS.combine(function, a, 0, b, 0, result, 0, out.size());
      return;
    }
    int last = shapes.result().length - 1;
    int width = shapes.result()[last];
    if (width <= NARROW
        && right.size() == width
        && shapes.right()[last] == width
        && left.size() == out.size()
        && out.size() > TILE) {
      combineWithNarrowRow(function, a, right, out);
      return;
    }
    if (width <= NARROW
        && shapes.right()[last] == 1
        && right.size() * width == out.size()
        && left.size() == out.size()) {
      combineWithColumn(function, a, right, out);
      return;
    }
    boolean repeatLeft = shapes.left()[last] != width;
    boolean repeatRight = shapes.right()[last] != width;
    Odometer leftRows = new Odometer(shapes.result(), Odometer.strides(shapes.left()));
    Odometer rightRows = new Odometer(shapes.result(), Odometer.strides(shapes.right()));
    float[] repeated = pool.take(width);
    for (int from = 0; from < out.size(); from += width) {
      int aFrom = leftRows.next();
      int bFrom = rightRows.next();
      if (repeatLeft) {
        Arrays.fill(repeated, 0, width, a[aFrom]);
        KERNELS.combine(function, repeated, 0, b, bFrom, result, from, width);
      } else if (repeatRight) {
        Arrays.fill(repeated, 0, width, b[bFrom]);
        KERNELS.combine(function, a, aFrom, repeated, 0, result, from, width);
      } else {
        KERNELS.combine(function, a, aFrom, b, bFrom, result, from, width);
      }
    }
  }

  /** Repeats the row, as a call for each short row would cost more than its arithmetic. */
  private void combineWithNarrowRow(Binary function, float[] left, Buffer row, Buffer out) {
    int length = TILE - TILE % row.size();
    float[] tile = pool.take(length);
    for (int from = 0; from < length; from += row.size()) {
      System.arraycopy(Floats.of(row), 0, tile, from, row.size());
    }
    for (int from = 0; from < out.size(); from += length) {
      int count = Math.min(length, out.size() - from);
      KERNELS.combine(function, left, from, tile, 0, Floats.of(out), from, count);
    }
  }

  /** Spreads each value over its row, many rows at a time for the same reason. */
  private void combineWithColumn(Binary function, float[] left, Buffer column, Buffer out) {
    int width = out.size() / column.size();
    float[] values = Floats.of(column);
    for (int first = 0; first < column.size(); first += TILE / width) {
      int rows = Math.min(TILE / width, column.size() - first);
      for (int row = 0; row < rows; row++) {
        Arrays.fill(spread, row * width, (row + 1) * width, values[first + row]);
      }
      int from = first * width;
      KERNELS.combine(function, left, from, spread, 0, Floats.of(out), from, rows * width);
    }
  }

  @Override
  public void reduce(Reduction reduction, Buffer x, Axis axis, Buffer out) {
    float[] values = Floats.of(x);
    float[] result = Floats.of(out);
    int width = axis.inner();
    Binary fold = fold(reduction);
    for (int outer = 0; outer < axis.outer(); outer++) {
      int from = outer * axis.length() * width;
      int to = outer * width;
      if (width == 1) {
        int end = from + axis.length();
        result[to] = reduction == Reduction.SUM ? sum(values, from, end) : max(values, from, end);
        continue;
      }
      System.arraycopy(values, from, result, to, width);
      for (int i = 1; i < axis.length(); i++) {
        KERNELS.combine(fold, result, to, values, from + i * width, result, to, width);
      }
    }
  }

  /** In double, as a loss may sum millions of values; in two chains, which overlap. */
  private static float sum(float[] values, int from, int to) {
    double even = 0;
    double odd = 0;
    int i = from;
    for (; i + 1 < to; i += 2) {
      even += values[i];
      odd += values[i + 1];
    }
    return (float) (even + odd + (i < to ? values[i] : 0));
  }

  private static float max(float[] values, int from, int to) {
    float max = values[from];
    for (int i = from + 1; i < to; i++) {
      max = Math.max(max, values[i]);
    }
    return max;
  }

  private static Binary fold(Reduction reduction) {
    return reduction == Reduction.SUM ? Binary.ADD : Binary.MAX;
  }

  @Override
  public void multiply(Buffer left, Buffer right, Product product, Buffer out) {
    multiplier.multiply(Floats.of(left), Floats.of(right), product, Floats.of(out));
  }

  @Override
  public void slice(Buffer x, Axis axis, int start, Buffer out) {
    int run = out.size() / axis.outer();
    for (int outer = 0; outer < axis.outer(); outer++) {
      int from = (outer * axis.length() + start) * axis.inner();
      System.arraycopy(Floats.of(x), from, Floats.of(out), outer * run, run);
    }
  }

  @Override
  public void paste(Buffer x, Axis axis, int start, Buffer out) {
    int run = x.size() / axis.outer();
    for (int outer = 0; outer < axis.outer(); outer++) {
      int to = (outer * axis.length() + start) * axis.inner();
      System.arraycopy(Floats.of(x), outer * run, Floats.of(out), to, run);
    }
  }

  @Override
  public void permute(Buffer x, int[] shape, int[] order, Buffer out) {
    float[] values = Floats.of(x);
    float[] result = Floats.of(out);
    int[] strides = Odometer.strides(shape);
    Odometer rows =
        new Odometer(
            Arrays.stream(order).map(axis -> shape[axis]).toArray(),
            Arrays.stream(order).map(axis -> strides[axis]).toArray());
    int width = shape[order[order.length - 1]];
    int step = strides[order[order.length - 1]];
    for (int to = 0; to < out.size(); to += width) {
      int from = rows.next();
      if (step == 1) {
        System.arraycopy(values, from, result, to, width);
        continue;
      }
      for (int i = 0; i < width; i++) {
        result[to + i] = values[from + i * step];
      }
    }
  }

  @Override
  public void gather(Buffer x, int[] rows, int width, Buffer out) {
    float[] values = Floats.of(x);
    float[] result = Floats.of(out);
    for (int i = 0; i < rows.length; i++) {
      if (width == 1) {
        result[i] = values[rows[i]];
      } else {
        System.arraycopy(values, rows[i] * width, result, i * width, width);
      }
    }
  }

  @Override
  public void scatter(Reduction reduction, Buffer x, int[] rows, int width, Buffer out) {
    float[] values = Floats.of(x);
    float[] result = Floats.of(out);
    if (width < KERNELS.lanes()) {
      scatterNarrow(reduction, values, rows, width, result);
      return;
    }
    Binary fold = fold(reduction);
    for (int i = 0; i < rows.length; i++) {
      int to = rows[i] * width;
      KERNELS.combine(fold, result, to, values, i * width, result, to, width);
    }
  }

  @Override
  public void gatherSum(
      Buffer x, int[] rows, float[] weights, int[] segments, int width, Buffer out) {
    float[] values = Floats.of(x);
    float[] result = Floats.of(out);
    for (int i = 0; i < rows.length; i++) {
      KERNELS.addScaled(values, rows[i] * width, weights[i], result, segments[i] * width, width);
    }
  }

  /** For rows that fill no vector, such as the scores of attention. */
  private static void scatterNarrow(
      Reduction reduction, float[] values, int[] rows, int width, float[] result) {
    boolean sums = reduction == Reduction.SUM;
    for (int i = 0, from = 0; i < rows.length; i++) {
      int to = rows[i] * width;
      for (int end = from + width; from < end; from++, to++) {
        result[to] = sums ? result[to] + values[from] : Math.max(result[to], values[from]);
      }
    }
  }

  @Override
  public Buffer sort(Buffer x, Axis axis, Buffer out) {
    Buffer order = allocate(x.size());
    LineSorter.sort(Floats.of(x), axis, Floats.of(out), Floats.of(order));
    return order;
  }

  @Override
  public void unsort(Buffer x, Buffer order, Axis axis, Buffer out) {
    LineSorter.unsort(Floats.of(x), Floats.of(order), axis, Floats.of(out));
  }

  @Override
  public void adam(AdamUpdate update, Buffer gradient, Moments moments, Buffer weights) {
    Elementwise.adam(update, Floats.of(gradient), moments, weights);
  }
}
