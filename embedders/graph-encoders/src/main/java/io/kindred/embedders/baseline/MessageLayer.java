package io.kindred.embedders.baseline;

import io.kindred.embedders.tensor.Tensor;

/** One round of message passing, before any normalisation, activation or residual. */
public interface MessageLayer {
  /** From {@code [nodes, width]} to the same shape. */
  Tensor apply(Tensor states, Neighbourhoods arcs);
}
