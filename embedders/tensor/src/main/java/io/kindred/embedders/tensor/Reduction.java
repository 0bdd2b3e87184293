package io.kindred.embedders.tensor;

/** A way to fold many values into one. */
public enum Reduction {
  SUM,
  MAX
}
