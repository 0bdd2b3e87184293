package io.kindred.embedders.lineage;

import java.util.Locale;

/** How two models are related, from the closest to the farthest. */
public enum Verdict {
  /** The same values, in any format. */
  IDENTICAL,
  /** The same up to order, scale, sign or precision. */
  COPY,
  /** A common origin, which may be only a shared random seed. */
  RELATED,
  /** No sign of a common origin. */
  UNRELATED;

  /** Whether the models share an origin. */
  public boolean isKin() {
    return this != UNRELATED;
  }

  /** The score within this verdict's range, for a closeness from 0 to 1. */
  double score(double closeness) {
    return switch (this) {
      case IDENTICAL -> 1;
      case COPY -> 0.99 + 0.009 * closeness;
      case RELATED -> 0.5 + 0.48 * closeness;
      case UNRELATED -> 0.49 * closeness;
    };
  }

  /** The name in lower case, as replies spell it. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
