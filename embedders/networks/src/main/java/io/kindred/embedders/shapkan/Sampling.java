package io.kindred.embedders.shapkan;

import io.kindred.storage.KindredException;

/**
 * How Shapley values are estimated from random orders of the players.
 *
 * @param antithetic whether each order is paired with its reverse
 * @param maxOrders the most orders drawn, not counting reverses
 * @param tolerance sampling stops once {@link #ROUND} more orders move no share by this much
 */
public record Sampling(boolean antithetic, int maxOrders, double tolerance, long seed) {
  /** The orders drawn between two checks of convergence. */
  public static final int ROUND = 32;

  public Sampling {
    if (maxOrders < 1) {
      throw new KindredException("the number of orders must be at least 1, not " + maxOrders);
    }
  }

  public static Sampling defaults(long seed) {
    return new Sampling(true, 1024, 1e-3, seed);
  }
}
