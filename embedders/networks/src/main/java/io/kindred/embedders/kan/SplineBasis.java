package io.kindred.embedders.kan;

import java.util.Arrays;

/**
 * The B-splines of one degree on one row of knots, as pykan evaluates them: intervals are closed on
 * the left, everything is 0 outside the knots, and a spline that repeated knots leave undefined is
 * 0. Immutable.
 */
public final class SplineBasis {
  private final double[] knots;
  private final int degree;

  /** {@code 1 / (knots[i + p] - knots[i])} at {@code [p][i]}, or 0 where the knots coincide. */
  private final double[][] inverseSpans;

  /** Takes knots that are already extended by {@code degree} on each side of the grid. */
  public SplineBasis(double[] knots, int degree) {
    if (degree < 0 || knots.length < 2 * degree + 2) {
      throw new IllegalArgumentException(knots.length + " knots hold no grid of degree " + degree);
    }
    for (int i = 1; i < knots.length; i++) {
      if (!(knots[i] >= knots[i - 1])) {
        throw new IllegalArgumentException("knot " + knots[i] + " follows " + knots[i - 1]);
      }
    }
    this.knots = knots.clone();
    this.degree = degree;
    inverseSpans = new double[degree + 1][knots.length];
    for (int p = 1; p <= degree; p++) {
      for (int i = 0; i + p < knots.length; i++) {
        double span = knots[i + p] - knots[i];
        inverseSpans[p][i] = span > 0 ? 1 / span : 0;
      }
    }
  }

  /** Equal intervals over a range. */
  public static SplineBasis uniform(int intervals, int degree, Range range) {
    return extending(range.points(intervals + 1), degree);
  }

  /** A grid with {@code degree} more knots on each side, spaced by its mean interval. */
  static SplineBasis extending(double[] grid, int degree) {
    int last = grid.length - 1;
    double step = (grid[last] - grid[0]) / last;
    double[] knots = new double[grid.length + 2 * degree];
    System.arraycopy(grid, 0, knots, degree, grid.length);
    for (int i = 1; i <= degree; i++) {
      knots[degree - i] = grid[0] - i * step;
      knots[degree + last + i] = grid[last] + i * step;
    }
    return new SplineBasis(knots, degree);
  }

  public double[] knots() {
    return knots.clone();
  }

  /** pykan's {@code k}. */
  public int degree() {
    return degree;
  }

  /** pykan's {@code grid}. */
  public int intervals() {
    return size() - degree;
  }

  /** The number of splines, and so of coefficients on an edge. */
  public int size() {
    return knots.length - degree - 1;
  }

  /** The grid without its extension: where the splines add up to 1. */
  public Range range() {
    return new Range(knots[degree], knots[knots.length - 1 - degree]);
  }

  /** The value of every spline at a point. */
  public double[] values(double x) {
    Active active = new Active(degree);
    evaluate(x, active);
    double[] values = new double[size()];
    for (int t = active.from; t < active.to; t++) {
      values[t] = active.value(t);
    }
    return values;
  }

  /** The values at some points of the splines' sum with these coefficients. */
  public double[] curve(double[] coefficients, double[] points) {
    Active active = new Active(degree);
    double[] curve = new double[points.length];
    for (int p = 0; p < points.length; p++) {
      evaluate(points[p], active);
      curve[p] = active.dot(coefficients);
    }
    return curve;
  }

  /** The Cox-de Boor recursion over only the {@code degree + 1} splines that cover the point. */
  void evaluate(double x, Active into) {
    int last = knots.length - 1;
    if (!(x >= knots[0] && x < knots[last])) {
      into.from = 0;
      into.to = 0;
      return;
    }
    int interval = 0;
    while (x >= knots[interval + 1]) {
      interval++;
    }
    int offset = interval - degree;
    double[] values = into.values;
    Arrays.fill(values, 0);
    values[degree] = 1;
    for (int p = 1; p <= degree; p++) {
      double[] inverse = inverseSpans[p];
      for (int i = Math.max(interval - p, 0); i <= interval; i++) {
        int j = i - offset;
        boolean defined = i + p < last && inverse[i] > 0 && inverse[i + 1] > 0;
        double rising = defined ? values[j] * inverse[i] : 0;
        double falling = defined ? values[j + 1] * inverse[i + 1] : 0;
        values[j] = defined ? (x - knots[i]) * rising + (knots[i + p + 1] - x) * falling : 0;
        into.slopes[j] = p * (rising - falling);
      }
    }
    into.offset = offset;
    into.from = Math.max(offset, 0);
    into.to = Math.min(interval + 1, size());
  }

  /** The splines {@code from} up to {@code to} that cover one point. Reused from point to point. */
  static final class Active {
    private final double[] values;
    private final double[] slopes;
    private int offset;
    int from;
    int to;

    Active(int degree) {
      values = new double[degree + 2];
      slopes = new double[degree + 1];
    }

    double value(int spline) {
      return values[spline - offset];
    }

    double slope(int spline) {
      return slopes[spline - offset];
    }

    double dot(double[] coefficients) {
      double sum = 0;
      for (int t = from; t < to; t++) {
        sum += coefficients[t] * values[t - offset];
      }
      return sum;
    }
  }
}
