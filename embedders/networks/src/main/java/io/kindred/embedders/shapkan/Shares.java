package io.kindred.embedders.shapkan;

import java.util.Arrays;

/** Scores as parts of their layer's total. */
public final class Shares {
  private Shares() {}

  /** Each score over the sum of all; equal shares if all are 0. */
  public static double[] of(double[] scores) {
    double total = Arrays.stream(scores).sum();
    return Arrays.stream(scores).map(s -> total > 0 ? s / total : 1.0 / scores.length).toArray();
  }

  /** The number of equally important neurons with the same entropy of shares: 1 to the width. */
  public static double effectiveWidth(double[] scores) {
    return Math.exp(Arrays.stream(of(scores)).filter(p -> p > 0).map(p -> -p * Math.log(p)).sum());
  }
}
