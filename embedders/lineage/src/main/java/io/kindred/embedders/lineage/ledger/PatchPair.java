package io.kindred.embedders.lineage.ledger;

import io.kindred.embedders.lineage.matrix.Matrices;
import io.kindred.embedders.lineage.trace.Patch;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The patches of two tensors of one shape, laid over each other. */
final class PatchPair {
  /** Storing a patch moves each value by up to this share. */
  static final double OWN_ROUNDING = 0.008;

  private static final int ROUNDS = 6;

  /** Scales fitted to rows and columns must leave this many values to judge by. */
  private static final int FEWEST_FREE = 40;

  private final int rows;
  private final int columns;
  private final double[] ours;
  private final double[] theirs;

  PatchPair(Patch query, Patch candidate) {
    rows = Math.min(query.rows(), candidate.rows());
    columns = Math.min(query.columns(), candidate.columns());
    ours = query.corner(rows, columns);
    theirs = candidate.corner(rows, columns);
  }

  boolean isEmpty() {
    return ours.length == 0;
  }

  /** The norm of the difference over the larger norm; 0 if there are no values. */
  double distance() {
    double norm = Math.sqrt(Math.max(Matrices.dot(ours, ours), Matrices.dot(theirs, theirs)));
    return norm == 0 ? 0 : Matrices.distance(ours, theirs) / norm;
  }

  /** Whether nearly every value differs, and yet most keep their sign. */
  boolean differThroughout() {
    long equal = IntStream.range(0, ours.length).filter(i -> ours[i] == theirs[i]).count();
    long opposed = IntStream.range(0, ours.length).filter(i -> ours[i] * theirs[i] < 0).count();
    return ours.length >= 64 && equal * 4 <= ours.length && opposed * 3 <= ours.length;
  }

  /** Whether they are of a size, but hold different neurons. */
  boolean areUnlike() {
    double ratio = Matrices.dot(ours, ours) / Matrices.dot(theirs, theirs);
    return distance() > 0.7 && ratio > 0.1 && ratio < 10;
  }

  /** The share of the cells by which the query has more zeros; negative if it has fewer. */
  double excessOfZeros() {
    return (zeros(ours) - zeros(theirs)) / (double) Math.max(1, ours.length);
  }

  private static long zeros(double[] values) {
    return Arrays.stream(values).filter(value -> value == 0).count();
  }

  /** Whether one has clearly more zeros, and agrees with the other wherever it has none. */
  boolean differOnlyByZeros() {
    double excess = excessOfZeros();
    double[] sparse = excess > 0 ? ours : theirs;
    double[] dense = excess > 0 ? theirs : ours;
    return Math.abs(excess) * ours.length >= 8
        && sparse.length - zeros(sparse) >= 8
        && IntStream.range(0, sparse.length)
            .allMatch(
                i ->
                    sparse[i] == 0
                        || Math.abs(sparse[i] - dense[i]) <= OWN_ROUNDING * Math.abs(dense[i]));
  }

  /** Whether no two values have changed places in order, within each row or within each column. */
  boolean keepOrder() {
    return keepOrder(rows, columns, columns, 1) || keepOrder(columns, 1, rows, columns);
  }

  private boolean keepOrder(int lines, int lineStep, int length, int step) {
    for (int line = 0; line < lines; line++) {
      int first = line * lineStep;
      for (int i = first; i < first + length * step; i += step) {
        for (int j = first; j < i; j += step) {
          if ((ours[i] - ours[j]) * (theirs[i] - theirs[j]) < 0) {
            return false;
          }
        }
      }
    }
    return true;
  }

  /** The distance that is left once each row and column has the scale and sign that suit it. */
  double distanceAfterRescaling() {
    long live = ours.length - Math.max(zeros(ours), zeros(theirs));
    if (live - rows - columns < FEWEST_FREE) {
      return Double.POSITIVE_INFINITY;
    }
    double[] target = ours.clone();
    double[] moving = theirs.clone();
    for (int round = 0; round < 3; round++) {
      for (double[] values : List.of(target, moving)) {
        forEachLine(line -> scale(values, line, 1 / Math.sqrt(dot(values, values, line))));
      }
    }
    for (int round = 0; round < ROUNDS; round++) {
      forEachLine(
          line -> scale(moving, line, dot(moving, target, line) / dot(moving, moving, line)));
    }
    double free = 1 - (rows + columns - 1.0) / ours.length;
    return Matrices.distance(target, moving) / Math.sqrt(free * Matrices.dot(target, target));
  }

  private record Line(int first, int step, int length) {}

  private void forEachLine(Consumer<Line> action) {
    for (int r = 0; r < rows; r++) {
      action.accept(new Line(r * columns, 1, columns));
    }
    for (int c = 0; c < columns; c++) {
      action.accept(new Line(c, columns, rows));
    }
  }

  private static double dot(double[] left, double[] right, Line line) {
    double sum = 0;
    for (int i = 0, at = line.first; i < line.length; i++, at += line.step) {
      sum += left[at] * right[at];
    }
    return sum;
  }

  private static void scale(double[] values, Line line, double factor) {
    for (int i = 0, at = line.first;
        i < line.length && Double.isFinite(factor);
        i++, at += line.step) {
      values[at] *= factor;
    }
  }
}
