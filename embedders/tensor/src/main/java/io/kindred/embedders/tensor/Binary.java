package io.kindred.embedders.tensor;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/** A primitive function of two values, {@code a} and {@code b}. */
@PublicApi(Tier.ADVANCED)
public enum Binary {
  ADD,
  SUBTRACT,
  MULTIPLY,
  DIVIDE,
  MAX,
  /** 1 where they are equal, else 0. */
  EQUAL,
  /** {@code a} where {@code b > 0}, else 0: the gradient through a ReLU whose output is b. */
  RELU_SLOPE,
  /** {@code a * b * (1 - b)}: the gradient through a sigmoid whose output is b. */
  SIGMOID_SLOPE,
  /** {@code a * (1 - b * b)}: the gradient through a tanh whose output is b. */
  TANH_SLOPE
}
