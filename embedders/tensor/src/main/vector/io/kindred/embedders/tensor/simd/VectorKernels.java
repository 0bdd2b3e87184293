package io.kindred.embedders.tensor.simd;

import io.kindred.embedders.tensor.Binary;
import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API; {@link Kernels} loads this class by name. No vector crosses a
 * method boundary, where it would be boxed unless the call happened to be inlined.
 */
final class VectorKernels implements Kernels {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final int TILE_ROWS = 4;

  /** Products go through the shared axis in blocks, whose part of b stays in the cache. */
  private static final int DEPTH_BLOCK = 128;

  private static final float LOG2_E = 1.442695f;
  private static final float LN2_HIGH = 355f / 512;
  private static final float LN2_LOW = -2.12194440e-4f;

  /** Adding 1.5 * 2^23 rounds to a whole number, and leaves it in the low bits; 127 is the bias. */
  private static final float ROUNDER = 0x1.8p23f + 127;

  @Override
  public int lanes() {
    return LANES;
  }

  @Override
  public void multiply(Matrix a, Matrix b, Matrix c, int rows, int depth, int columns) {
    for (int from = 0; from < depth; from += DEPTH_BLOCK) {
      int to = Math.min(depth, from + DEPTH_BLOCK);
      for (int row = 0; row < rows; row += TILE_ROWS) {
        int lastRow = Math.min(row + TILE_ROWS, rows) - 1;
        if (from == 0) {
          int start = c.offset() + row * c.rowStride();
          Arrays.fill(c.values(), start, start + (lastRow - row) * c.rowStride() + columns, 0);
        }
        int column = 0;
        for (; column + 2 * LANES <= columns; column += 2 * LANES) {
          addWideTile(a, b, c, row, lastRow, column, from, to);
        }
        if (column < columns) {
          addNarrowTile(a, b, c, row, lastRow, column, from, to);
        }
      }
    }
  }

  /** Four rows by two vectors in registers. A short tile repeats its last row. */
  private static void addWideTile(
      Matrix a, Matrix b, Matrix c, int row, int lastRow, int column, int from, int to) {
    float[] left = a.values();
    float[] right = b.values();
    float[] out = c.values();
    int second = Math.min(1, lastRow - row);
    int third = Math.min(2, lastRow - row);
    int fourth = lastRow - row;
    int at0 = c.offset() + row * c.rowStride() + column;
    int at1 = at0 + second * c.rowStride();
    int at2 = at0 + third * c.rowStride();
    int at3 = at0 + fourth * c.rowStride();
    FloatVector low0 = FloatVector.fromArray(SPECIES, out, at0);
    FloatVector low1 = FloatVector.fromArray(SPECIES, out, at1);
    FloatVector low2 = FloatVector.fromArray(SPECIES, out, at2);
    FloatVector low3 = FloatVector.fromArray(SPECIES, out, at3);
    FloatVector high0 = FloatVector.fromArray(SPECIES, out, at0 + LANES);
    FloatVector high1 = FloatVector.fromArray(SPECIES, out, at1 + LANES);
    FloatVector high2 = FloatVector.fromArray(SPECIES, out, at2 + LANES);
    FloatVector high3 = FloatVector.fromArray(SPECIES, out, at3 + LANES);
    int leftAt = a.offset() + row * a.rowStride() + from * a.columnStride();
    int rightAt = b.offset() + from * b.rowStride() + column;
    for (int k = from; k < to; k++) {
      FloatVector low = FloatVector.fromArray(SPECIES, right, rightAt);
      FloatVector high = FloatVector.fromArray(SPECIES, right, rightAt + LANES);
      FloatVector factor = FloatVector.broadcast(SPECIES, left[leftAt]);
      low0 = factor.fma(low, low0);
      high0 = factor.fma(high, high0);
      factor = FloatVector.broadcast(SPECIES, left[leftAt + second * a.rowStride()]);
      low1 = factor.fma(low, low1);
      high1 = factor.fma(high, high1);
      factor = FloatVector.broadcast(SPECIES, left[leftAt + third * a.rowStride()]);
      low2 = factor.fma(low, low2);
      high2 = factor.fma(high, high2);
      factor = FloatVector.broadcast(SPECIES, left[leftAt + fourth * a.rowStride()]);
      low3 = factor.fma(low, low3);
      high3 = factor.fma(high, high3);
      leftAt += a.columnStride();
      rightAt += b.rowStride();
    }
    low0.intoArray(out, at0);
    low1.intoArray(out, at1);
    low2.intoArray(out, at2);
    low3.intoArray(out, at3);
    high0.intoArray(out, at0 + LANES);
    high1.intoArray(out, at1 + LANES);
    high2.intoArray(out, at2 + LANES);
    high3.intoArray(out, at3 + LANES);
  }

  /** Four rows by one vector. */
  private static void addNarrowTile(
      Matrix a, Matrix b, Matrix c, int row, int lastRow, int column, int from, int to) {
    float[] left = a.values();
    float[] out = c.values();
    int row1 = Math.min(row + 1, lastRow);
    int row2 = Math.min(row + 2, lastRow);
    int corner = c.offset() + column;
    FloatVector sum0 = FloatVector.fromArray(SPECIES, out, corner + row * c.rowStride());
    FloatVector sum1 = FloatVector.fromArray(SPECIES, out, corner + row1 * c.rowStride());
    FloatVector sum2 = FloatVector.fromArray(SPECIES, out, corner + row2 * c.rowStride());
    FloatVector sum3 = FloatVector.fromArray(SPECIES, out, corner + lastRow * c.rowStride());
    for (int k = from; k < to; k++) {
      int at = a.offset() + k * a.columnStride();
      FloatVector right =
          FloatVector.fromArray(SPECIES, b.values(), b.offset() + k * b.rowStride() + column);
      sum0 = FloatVector.broadcast(SPECIES, left[at + row * a.rowStride()]).fma(right, sum0);
      sum1 = FloatVector.broadcast(SPECIES, left[at + row1 * a.rowStride()]).fma(right, sum1);
      sum2 = FloatVector.broadcast(SPECIES, left[at + row2 * a.rowStride()]).fma(right, sum2);
      sum3 = FloatVector.broadcast(SPECIES, left[at + lastRow * a.rowStride()]).fma(right, sum3);
    }
    sum0.intoArray(out, corner + row * c.rowStride());
    sum1.intoArray(out, corner + row1 * c.rowStride());
    sum2.intoArray(out, corner + row2 * c.rowStride());
    sum3.intoArray(out, corner + lastRow * c.rowStride());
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
    int bound = SPECIES.loopBound(length);
    for (int i = 0; i < bound; i += LANES) {
      FloatVector x = FloatVector.fromArray(SPECIES, a, aFrom + i);
      FloatVector y = FloatVector.fromArray(SPECIES, b, bFrom + i);
      FloatVector zero = FloatVector.zero(SPECIES);
      int at = from + i;
      switch (function) {
        case ADD -> x.add(y).intoArray(out, at);
        case SUBTRACT -> x.sub(y).intoArray(out, at);
        case MULTIPLY -> x.mul(y).intoArray(out, at);
        case DIVIDE -> x.div(y).intoArray(out, at);
        case MAX -> x.max(y).intoArray(out, at);
        case EQUAL -> zero.blend(FloatVector.broadcast(SPECIES, 1f), x.eq(y)).intoArray(out, at);
        case RELU_SLOPE -> zero.blend(x, zero.lt(y)).intoArray(out, at);
        case SIGMOID_SLOPE -> x.mul(y.sub(y.mul(y))).intoArray(out, at);
        case TANH_SLOPE -> x.sub(x.mul(y).mul(y)).intoArray(out, at);
      }
    }
    for (int i = bound; i < length; i++) {
      out[from + i] = LoopKernels.apply(function, a[aFrom + i], b[bFrom + i]);
    }
  }

  @Override
  public void exp(float[] x, float scale, float[] out, int length) {
    int bound = SPECIES.loopBound(length);
    expOfWholeVectors(x, scale, out, bound);
    if (bound < length) {
      // The tail takes the same route, so that a value's place never changes its result.
      float[] tail = Arrays.copyOfRange(x, bound, bound + LANES);
      expOfWholeVectors(tail, scale, tail, LANES);
      System.arraycopy(tail, 0, out, bound, length - bound);
    }
  }

  /**
   * {@code 2^n * exp(r)} with {@code |r| <= ln(2) / 2} and a Taylor series; the API's own EXP gives
   * other last bits once compiled. At the clamps, n's exponent bits spell 0 and infinity.
   */
  private static void expOfWholeVectors(float[] x, float scale, float[] out, int length) {
    for (int i = 0; i < length; i += LANES) {
      FloatVector value = FloatVector.fromArray(SPECIES, x, i).mul(scale).max(-88f).min(89f);
      FloatVector rounded = value.mul(LOG2_E).add(ROUNDER);
      FloatVector n = rounded.sub(ROUNDER);
      FloatVector r = value.sub(n.mul(LN2_HIGH)).sub(n.mul(LN2_LOW));
      FloatVector series = r.mul(1f / 720).add(1f / 120);
      series = series.fma(r, FloatVector.broadcast(SPECIES, 1f / 24));
      series = series.fma(r, FloatVector.broadcast(SPECIES, 1f / 6));
      series = series.fma(r, FloatVector.broadcast(SPECIES, 1f / 2));
      series = series.fma(r, FloatVector.broadcast(SPECIES, 1f));
      series = series.fma(r, FloatVector.broadcast(SPECIES, 1f));
      FloatVector power =
          rounded.reinterpretAsInts().lanewise(VectorOperators.LSHL, 23).reinterpretAsFloats();
      series.mul(power).intoArray(out, i);
    }
  }

  @Override
  public void addScaled(float[] x, int from, float factor, float[] out, int to, int length) {
    int bound = SPECIES.loopBound(length);
    for (int i = 0; i < bound; i += LANES) {
      FloatVector.fromArray(SPECIES, x, from + i)
          .mul(factor)
          .add(FloatVector.fromArray(SPECIES, out, to + i))
          .intoArray(out, to + i);
    }
    for (int i = bound; i < length; i++) {
      out[to + i] += factor * x[from + i];
    }
  }
}
