package io.kindred.embedders.tensor;

/** A flat run of floats in a {@link Backend}'s memory. Only that kind of back end can read it. */
public interface Buffer {
  int size();
}
