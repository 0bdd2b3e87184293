package io.kindred.embedders.train;

import org.apache.commons.math3.stat.correlation.KendallsCorrelation;

/** Kendall's rank correlation, by which predicted accuracies are judged. */
public final class Kendall {
  private Kendall() {}

  /** Tau-b, from -1 to 1. It is 0 where either side has no two different values. */
  public static double tau(double[] predicted, double[] actual) {
    double tau = new KendallsCorrelation().correlation(predicted, actual);
    return Double.isNaN(tau) ? 0 : tau;
  }
}
