package io.kindred.embedders.kan;

import java.util.Locale;

/** The fixed function that every edge adds to its spline. */
public enum BaseFunction {
  SILU,
  IDENTITY,
  ZERO;

  public double at(double x) {
    return switch (this) {
      case SILU -> x / (1 + Math.exp(-x));
      case IDENTITY -> x;
      case ZERO -> 0;
    };
  }

  double slope(double x) {
    return switch (this) {
      case SILU -> {
        double sigmoid = 1 / (1 + Math.exp(-x));
        yield sigmoid * (1 + x * (1 - sigmoid));
      }
      case IDENTITY -> 1;
      case ZERO -> 0;
    };
  }

  String pykanName() {
    return name().toLowerCase(Locale.ROOT);
  }
}
