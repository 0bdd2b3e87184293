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

  /** The name in lower case, as replies spell it. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
