package io.kindred.embedders.kan;

import org.jspecify.annotations.Nullable;

/**
 * One learned function: {@code mask * (baseWeight * base(x) + splineWeight * sum of coefficients
 * times B-splines) + formula(x)}.
 *
 * @param coefficients not copied, and never changed
 */
public record Edge(
    double mask,
    double baseWeight,
    double splineWeight,
    double[] coefficients,
    @Nullable Formula formula) {

  /** An unmasked edge without a formula. */
  public static Edge spline(double baseWeight, double splineWeight, double[] coefficients) {
    return new Edge(1, baseWeight, splineWeight, coefficients, null);
  }

  /** Whether it has not been pruned. */
  public boolean isLive() {
    return mask != 0 || formula != null;
  }

  public Edge pruned() {
    return new Edge(0, baseWeight, splineWeight, coefficients, null);
  }

  /** The edge with its spline switched off in favour of a formula. */
  public Edge replacedBy(Formula fitted) {
    return new Edge(0, baseWeight, splineWeight, coefficients, fitted);
  }

  /** The function multiplied by a constant. */
  public Edge times(double factor) {
    Formula scaled = formula == null ? null : formula.times(factor);
    return new Edge(mask, factor * baseWeight, factor * splineWeight, coefficients, scaled);
  }

  double at(double x, double base, SplineBasis.Active splines) {
    double value = mask * (baseWeight * base + splineWeight * splines.dot(coefficients));
    return formula == null ? value : value + formula.at(x);
  }
}
