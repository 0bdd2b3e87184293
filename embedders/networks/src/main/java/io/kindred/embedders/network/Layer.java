package io.kindred.embedders.network;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/** One step of a {@link NeuralNetwork}: an operation, then an activation. Immutable. */
@PublicApi(Tier.ADVANCED)
public sealed interface Layer permits WeightedLayer, Pooling, Flatten, Residual, Branch {
  /** What it is, for messages: such as {@code convolution}. */
  String label();

  Activation activation();

  Layer withActivation(Activation activation);

  /**
   * The shape of what it gives.
   *
   * @throws IllegalArgumentException if it cannot take this input
   */
  Shape outputShape(Shape input);
}
