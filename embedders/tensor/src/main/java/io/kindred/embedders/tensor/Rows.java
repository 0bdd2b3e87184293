package io.kindred.embedders.tensor;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;

/** Moves rows by index, as message passing does, with the gradients. */
final class Rows {
  private Rows() {}

  static Tensor gather(Tensor x, int[] rows) {
    checkIndices(rows, x.size(0));
    Tensor y = x.tape().allocate(Shapes.with(x.shape, 0, rows.length));
    y.compute(backend -> backend.gather(x.buffer, rows, width(x), y.buffer));
    return x.tape().record(y, g -> x.accumulate(() -> sum(g, rows, x.size(0))), x);
  }

  static Tensor sum(Tensor x, int[] segments, int count) {
    Tensor y = scatter(Reduction.SUM, x, segments, count);
    return x.tape().record(y, g -> x.accumulate(() -> gather(g, segments)), x);
  }

  static Tensor gatherSum(Tensor x, int[] rows, float[] weights, int[] segments, int count) {
    if (weights.length != rows.length || segments.length != rows.length || x.shape.length != 2) {
      throw new IllegalArgumentException(
          "%d rows of %s, %d weights and %d segment numbers"
              .formatted(rows.length, x, weights.length, segments.length));
    }
    if (!(x.tape().backend() instanceof GatherSum fused)) {
      return sum(gather(x, rows).mul(x.tape().constant(weights, rows.length, 1)), segments, count);
    }
    checkIndices(rows, x.size(0));
    checkIndices(segments, count);
    Tensor y = x.tape().zeros(count, width(x));
    fused.gatherSum(x.buffer, rows, weights, segments, width(x), y.buffer);
    return x.tape()
        .record(y, g -> x.accumulate(() -> gatherSum(g, segments, weights, rows, x.size(0))), x);
  }

  static Tensor mean(Tensor x, int[] segments, int count) {
    Tensor sum = sum(x, segments, count);
    return sum.mul(perSegment(sum, segments, members -> 1.0 / Math.max(1, members)));
  }

  static Tensor max(Tensor x, int[] segments, int count) {
    Tensor peaks = scatter(Reduction.MAX, x, segments, count);
    Tensor y = peaks.mul(perSegment(peaks, segments, Integer::signum));
    UnaryOperator<Tensor> toX =
        g -> {
          Tensor winners = Arithmetic.combine(Binary.EQUAL, x, gather(y, segments));
          return winners.mul(gather(g.div(sum(winners, segments, count)), segments));
        };
    return x.tape().record(y, g -> x.accumulate(() -> toX.apply(g)), x);
  }

  static Tensor softmax(Tensor x, int[] segments, int count) {
    Tensor weights = x.sub(gather(scatter(Reduction.MAX, x, segments, count), segments)).exp();
    return weights.div(gather(sum(weights, segments, count), segments));
  }

  private static Tensor scatter(Reduction reduction, Tensor x, int[] segments, int count) {
    if (segments.length != x.size(0)) {
      throw new IllegalArgumentException(segments.length + " segment numbers for " + x);
    }
    checkIndices(segments, count);
    float start = reduction == Reduction.SUM ? 0 : -Float.MAX_VALUE;
    Tensor y = x.tape().full(start, Shapes.with(x.shape, 0, count));
    if (x.size() > 0) {
      x.tape().backend().scatter(reduction, x.buffer, segments, width(x), y.buffer);
    }
    return y;
  }

  /** A factor for each row of {@code reduced}, from the number of rows that went into it. */
  private static Tensor perSegment(Tensor reduced, int[] segments, IntToDoubleFunction factor) {
    int[] members = new int[reduced.size(0)];
    for (int segment : segments) {
      members[segment]++;
    }
    float[] factors = new float[members.length];
    for (int i = 0; i < members.length; i++) {
      factors[i] = (float) factor.applyAsDouble(members[i]);
    }
    int[] shape = new int[reduced.shape.length];
    Arrays.fill(shape, 1);
    shape[0] = members.length;
    return reduced.tape().constant(factors, shape);
  }

  private static int width(Tensor x) {
    return Axis.of(x.shape, 0).inner();
  }

  /** Native code would not notice, and a pooled array is longer than its tensor. */
  private static void checkIndices(int[] indices, int count) {
    for (int index : indices) {
      Objects.checkIndex(index, count);
    }
  }
}
