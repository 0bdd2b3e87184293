package io.kindred.embedders.lineage.sketch;

import java.util.Arrays;

/**
 * Recognises tables that a formula fills: masks, identities, grids, sinusoids and filter banks.
 * Strangers share them, so they are no evidence. Names play no part.
 */
public final class Formulas {

  private static final int SHORTEST_LINE = 6;

  private Formulas() {}

  /** The leading values of this many leading rows. */
  public static float[][] corner(Plane plane, int rows) {
    float[] row = new float[plane.width()];
    int length = Math.min(row.length, 4 * rows);
    float[][] corner = new float[Math.min(plane.rows(), rows)][];
    for (int r = 0; r < corner.length; r++) {
      plane.read(r, row);
      corner[r] = Arrays.copyOf(row, length);
    }
    return corner;
  }

  public static boolean fill(float[][] corner) {
    float[][] transposed = new float[corner[0].length][corner.length];
    int positive = 0;
    int negative = 0;
    float last = 0;
    boolean varied = false;
    for (int r = 0; r < corner.length; r++) {
      for (int c = 0; c < transposed.length; c++) {
        float value = corner[r][c];
        transposed[c][r] = value;
        if (value != 0) {
          positive += value > 0 ? 1 : 0;
          negative += value < 0 ? 1 : 0;
          varied |= last != 0 && value != last;
          last = value;
        }
      }
    }
    if (last == 0) {
      // Pruning may have emptied just this corner.
      return false;
    }
    boolean sparseAndPositive = negative == 0 && positive * 4 < corner.length * transposed.length;
    return !varied || sparseAndPositive || mostlyRecur(corner) || mostlyRecur(transposed);
  }

  private static boolean mostlyRecur(float[][] lines) {
    int live = 0;
    int recurring = 0;
    for (float[] line : lines) {
      int nonZero = 0;
      for (float value : line) {
        nonZero += value != 0 ? 1 : 0;
      }
      if (nonZero >= SHORTEST_LINE) {
        live++;
        recurring += recurs(line) ? 1 : 0;
      }
    }
    return recurring * 2 > live;
  }

  /** Lines, waves and exponentials all keep the sum of a value's neighbours proportional to it. */
  private static boolean recurs(float[] line) {
    float[] ratios = new float[line.length];
    int count = 0;
    double squares = 0;
    for (int i = 1; i + 1 < line.length; i++) {
      if (line[i] != 0) {
        ratios[count++] = (line[i - 1] + line[i + 1]) / line[i];
        squares += (double) line[i] * line[i];
      }
    }
    // The median and the slack below let a table have a few kinks.
    float ratio = Ranking.quantile(Arrays.copyOf(ratios, count), 0.5);
    double tolerance = 0.015 * Math.sqrt(squares / count);
    int misses = 0;
    for (int i = 1; i + 1 < line.length; i++) {
      if (line[i] != 0 && Math.abs(line[i - 1] + line[i + 1] - ratio * line[i]) > tolerance) {
        misses++;
      }
    }
    return misses * 8 <= count;
  }
}
