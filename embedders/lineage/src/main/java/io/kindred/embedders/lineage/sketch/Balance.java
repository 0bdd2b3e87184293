package io.kindred.embedders.lineage.sketch;

import io.kindred.embedders.lineage.matrix.Matrices;
import java.util.Arrays;

/**
 * Factors that give each row and each column of a plane the same mean size (Sinkhorn's scaling).
 * The balanced plane is the same however the neurons on either side were rescaled, which undoes
 * ReLU rescaling, folded batch norm and quantisation scales at once.
 *
 * @param rowFactors 0 for a row of zeros
 * @param rowKeys the kurtosis of each balanced row, which no order, scale or sign changes
 */
public record Balance(
    float[] rowFactors, float[] columnFactors, float[] rowKeys, float[] columnKeys) {
  /** The mean size of a standard normal value, so that balanced weights have a variance near 1. */
  private static final double MEAN_SIZE = 0.8;

  private static final double SMALLEST_SIZE = 1e-30;
  private static final int MAX_PASSES = 40;
  private static final double SETTLED = 2e-4;

  /** Large planes get only two passes, but their long lines settle that fast. */
  public static Balance of(Plane plane) {
    Balance balance =
        new Balance(
            new float[plane.rows()],
            new float[plane.columns()],
            new float[plane.rows()],
            new float[plane.columns()]);
    Arrays.fill(balance.columnFactors, 1);
    long cost = plane.size() + 16L * plane.rows();
    long passes = Math.max(2, Math.min(MAX_PASSES, (1 << 22) / cost));
    for (int pass = 1; pass < passes; pass++) {
      if (balance.pass(plane, false) < SETTLED) {
        break;
      }
    }
    balance.pass(plane, true);
    return balance;
  }

  /** Scales the rows, then the columns, and returns the largest relative change of a column. */
  private double pass(Plane plane, boolean withKeys) {
    int width = plane.width();
    float[] row = new float[width];
    float[] factors = new float[width];
    int liveColumns = 0;
    for (int i = 0; i < width; i++) {
      factors[i] = columnFactors[i % columnFactors.length];
      liveColumns += factors[i] > 0 ? 1 : 0;
    }
    float[] sizes = new float[width];
    float[] squares = new float[width];
    float[] fourths = new float[width];
    int liveRows = 0;
    for (int r = 0; r < rowFactors.length; r++) {
      plane.read(r, row);
      for (int i = 0; i < width; i++) {
        row[i] = Math.abs(row[i]) * factors[i];
      }
      double size = Matrices.sum(row) / Math.max(1, liveColumns);
      float factor = size > SMALLEST_SIZE ? (float) (MEAN_SIZE / size) : 0;
      rowFactors[r] = factor;
      if (factor == 0) {
        continue;
      }
      liveRows++;
      for (int i = 0; i < width; i++) {
        sizes[i] += row[i] * factor;
      }
      if (withKeys) {
        double rowSquares = squareInto(row, factor, squares);
        rowKeys[r] = (float) (squareInto(row, 1, fourths) / (rowSquares * rowSquares));
      }
    }
    double change = 0;
    for (int c = 0; c < columnFactors.length; c++) {
      double size = overTaps(sizes, c) / Math.max(1, liveRows) / plane.taps();
      double factor = columnFactors[c] * MEAN_SIZE / size;
      boolean live = size > SMALLEST_SIZE && factor < 1 / SMALLEST_SIZE;
      columnFactors[c] = live ? (float) factor : 0;
      change = live ? Math.max(change, Math.abs(size / MEAN_SIZE - 1)) : change;
      double columnSquares = overTaps(squares, c);
      if (columnSquares > 0) {
        columnKeys[c] = (float) (overTaps(fourths, c) / (columnSquares * columnSquares));
      }
    }
    return change;
  }

  /** Squares the scaled row in place, adds it to the totals and returns its sum. */
  private static double squareInto(float[] row, float factor, float[] totals) {
    for (int i = 0; i < row.length; i++) {
      float scaled = row[i] * factor;
      row[i] = scaled * scaled;
      totals[i] += row[i];
    }
    return Matrices.sum(row);
  }

  private double overTaps(float[] totals, int column) {
    double sum = 0;
    for (int i = column; i < totals.length; i += columnFactors.length) {
      sum += totals[i];
    }
    return sum;
  }
}
