package io.kindred.embedders.shapkan;

import io.kindred.embedders.kan.Affine;
import io.kindred.embedders.kan.Formula;
import io.kindred.embedders.kan.NumberTables;
import io.kindred.embedders.kan.Range;
import io.kindred.embedders.kan.SymbolicFunction;
import java.util.Arrays;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * Fits {@code c * f(a * x + b) + d} to points as pykan does: {@code a} and {@code b} by three ever
 * finer grids of 101 by 101 values, starting from [-10, 10], then {@code c} and {@code d} by
 * regression.
 */
final class FormulaSearch {
  private static final int STEPS = 101;
  private static final int PASSES = 3;
  private static final Range START = new Range(-10, 10);

  /** Keeps a nearly constant candidate from winning by its rounding errors. */
  private static final double DAMPING = 1e-4;

  /** A formula, and the share of the points' variance that it explains. */
  record Fit(Formula formula, double r2) {}

  private final double[] xs;
  private final double[] centred;
  private final double mean;
  private final double squares;

  FormulaSearch(double[] xs, double[] ys) {
    this.xs = xs;
    mean = Arrays.stream(ys).average().orElse(0);
    centred = Arrays.stream(ys).map(y -> y - mean).toArray();
    squares = Arrays.stream(centred).map(y -> y * y).sum();
  }

  Fit fit(SymbolicFunction function) {
    boolean linear = function == SymbolicFunction.ZERO || function == SymbolicFunction.IDENTITY;
    Affine inner = linear ? Affine.IDENTITY : search(function);
    SimpleRegression line = new SimpleRegression();
    for (int p = 0; p < xs.length; p++) {
      line.addData(function.at(inner.at(xs[p])), centred[p]);
    }
    boolean constant = squares <= 1e-20 * xs.length;
    if (constant || !Double.isFinite(line.getSlope())) {
      Formula flat = new Formula(SymbolicFunction.ZERO, Affine.IDENTITY, new Affine(0, mean));
      return new Fit(flat, constant ? 1 : 0);
    }
    Affine outer = new Affine(line.getSlope(), line.getIntercept() + mean);
    return new Fit(new Formula(function, inner, outer), line.getRSquare());
  }

  private Affine search(SymbolicFunction function) {
    Range scaleRange = START;
    Range biasRange = START;
    Affine best = Affine.IDENTITY;
    for (int pass = 0; pass < PASSES; pass++) {
      double[] scales = scaleRange.points(STEPS);
      double[] biases = biasRange.points(STEPS);
      double[] fits = new double[STEPS * STEPS];
      Arrays.setAll(fits, at -> r2(function, new Affine(scales[at / STEPS], biases[at % STEPS])));
      int top = NumberTables.argMax(fits);
      best = new Affine(scales[top / STEPS], biases[top % STEPS]);
      scaleRange = around(scales, top / STEPS);
      biasRange = around(biases, top % STEPS);
    }
    return best;
  }

  private static Range around(double[] grid, int at) {
    return new Range(grid[Math.max(at - 1, 0)], grid[Math.min(at + 1, STEPS - 1)]);
  }

  private double r2(SymbolicFunction function, Affine inner) {
    // Measured from the first value, so that a large constant part costs no digits.
    double origin = function.at(inner.at(xs[0]));
    double sum = 0;
    double sumOfSquares = 0;
    double product = 0;
    for (int p = 1; p < xs.length && Double.isFinite(sum); p++) {
      double value = function.at(inner.at(xs[p])) - origin;
      sum += value;
      sumOfSquares += value * value;
      product += value * centred[p];
    }
    double r2 = product * product / ((sumOfSquares - sum * sum / xs.length) * squares + DAMPING);
    return Double.isFinite(r2) ? r2 : 0;
  }
}
