package io.kindred.embedders.nn;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/** The learning rate over time. */
@FunctionalInterface
@PublicApi(Tier.ADVANCED)
public interface Schedule {
  /** The rate at a step, counted from 0. */
  double rate(int step);

  static Schedule constant(double rate) {
    return step -> rate;
  }

  /** Falls in a line from the peak towards 0 at {@code steps}. */
  static Schedule linear(double peak, int steps) {
    return step -> peak * Math.max(0, 1 - (double) step / steps);
  }

  /** Falls in half a cosine from the peak towards 0 at {@code steps}. */
  static Schedule cosine(double peak, int steps) {
    return step -> peak * (1 + Math.cos(Math.PI * Math.min(1, (double) step / steps))) / 2;
  }

  /** This schedule, faded in over its first steps. */
  default Schedule withWarmUp(int steps) {
    return step -> rate(step) * Math.min(1, (step + 1.0) / steps);
  }
}
