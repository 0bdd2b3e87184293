package io.kindred.embedders.lineage.trace;

import java.util.Arrays;

/**
 * A linear sketch of all of a tensor's values: cell (i, j) is the sum of those whose row is i and
 * whose column is j modulo the period. Folds are as far apart as their tensors are, and the fold of
 * a weighted sum of tensors is that sum of their folds. No signs are mixed in, so that tensors that
 * are joined or interleaved at multiples of the period fold to the sum of their folds too.
 *
 * @param period a power of two
 * @param rows the period, or the tensor's rows if they are fewer; likewise the columns
 * @param unit the value of a cell of 1
 */
public record Fold(int period, int rows, int columns, double unit, short[] cells) {
  static final Fold NONE = new Fold(1, 0, 0, 0, new short[0]);

  static Fold of(int period, double[][] sums) {
    int columns = sums[0].length;
    double largest =
        Arrays.stream(sums).flatMapToDouble(Arrays::stream).map(Math::abs).max().orElseThrow();
    double unit = largest / Short.MAX_VALUE;
    short[] cells = new short[sums.length * columns];
    for (int i = 0; i < cells.length && unit > 0; i++) {
      cells[i] = (short) Math.round(sums[i / columns][i % columns] / unit);
    }
    return new Fold(period, sums.length, columns, unit, cells);
  }

  Fold transpose() {
    short[] turned = new short[cells.length];
    for (int i = 0; i < cells.length; i++) {
      turned[i % columns * rows + i / columns] = cells[i];
    }
    return new Fold(period, columns, rows, unit, turned);
  }

  /** The cells, row by row, folded further to a grid whose sides divide the period. */
  public double[] sums(int height, int width) {
    double[] sums = new double[height * width];
    for (int r = 0; r < rows; r++) {
      int line = r % height * width;
      for (int first = 0; first < columns; first += width) {
        for (int c = first; c < Math.min(columns, first + width); c++) {
          sums[line + c - first] += unit * cells[r * columns + c];
        }
      }
    }
    return sums;
  }
}
