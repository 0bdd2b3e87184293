package io.kindred.embedders.kan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Arithmetic on tables of numbers, held row by row. */
public final class NumberTables {
  private NumberTables() {}

  public static double[] column(double[][] rows, int column) {
    double[] values = new double[rows.length];
    Arrays.setAll(values, r -> rows[r][column]);
    return values;
  }

  /** The rows end to end, in float32. */
  public static float[] floats(double[]... rows) {
    float[] values = new float[Arrays.stream(rows).mapToInt(row -> row.length).sum()];
    int at = 0;
    for (double[] row : rows) {
      for (double value : row) {
        values[at++] = (float) value;
      }
    }
    return values;
  }

  public static double[] doubles(float[] values) {
    return IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray();
  }

  /** Cuts values into rows of one length. */
  public static double[][] split(double[] values, int length) {
    return IntStream.range(0, values.length / length)
        .mapToObj(r -> row(values, r, length))
        .toArray(double[][]::new);
  }

  static double[] row(double[] values, int row, int length) {
    return Arrays.copyOfRange(values, row * length, (row + 1) * length);
  }

  public static double[] means(double[][] rows) {
    double[] means = new double[rows[0].length];
    for (double[] row : rows) {
      for (int c = 0; c < means.length; c++) {
        means[c] += row[c];
      }
    }
    Arrays.setAll(means, c -> means[c] / rows.length);
    return means;
  }

  /** Each column's sample standard deviation; 0 for a single row. */
  public static double[] deviations(double[][] rows) {
    double[] means = means(rows);
    double[] squares = new double[means.length];
    for (double[] row : rows) {
      for (int c = 0; c < means.length; c++) {
        squares[c] += (row[c] - means[c]) * (row[c] - means[c]);
      }
    }
    return Arrays.stream(squares).map(s -> Math.sqrt(s / Math.max(rows.length - 1, 1))).toArray();
  }

  /** The root of the mean squared difference. */
  public static double rmse(double[][] first, double[][] second) {
    return Math.sqrt(Loss.SQUARED.mean(first, second));
  }

  /** The position of the first largest value. */
  public static int argMax(double[] values) {
    int best = 0;
    for (int i = 1; i < values.length; i++) {
      best = values[i] > values[best] ? i : best;
    }
    return best;
  }

  /** Rows whose every column is drawn uniformly from its own range. */
  public static double[][] uniform(int count, List<Range> ranges, Random random) {
    double[][] rows = new double[count][ranges.size()];
    for (double[] row : rows) {
      Arrays.setAll(row, c -> ranges.get(c).at(random.nextDouble()));
    }
    return rows;
  }

  /** The numbers below {@code count} in a random order. */
  public static int[] shuffled(int count, Random random) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, count).boxed().toList());
    Collections.shuffle(order, random);
    return order.stream().mapToInt(Integer::intValue).toArray();
  }
}
