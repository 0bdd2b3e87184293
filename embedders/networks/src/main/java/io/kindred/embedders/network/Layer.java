package io.kindred.embedders.network;

/** One step of a {@link NeuralNetwork}: an operation, then an activation. Immutable. */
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
