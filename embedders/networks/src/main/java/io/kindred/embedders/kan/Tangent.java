package io.kindred.embedders.kan;

import io.kindred.embedders.tensor.Tensor;

/**
 * Brings a function that the tape lacks onto it, as its tangent at the present point: {@code f(x0)
 * + f'(x0) * (x - x0)} has the function's value and its gradient.
 */
final class Tangent {
  private Tangent() {}

  /** The values and slopes have one shape, to which that of {@code x} broadcasts. */
  static Tensor at(Tensor x, Tensor values, Tensor slopes) {
    return values.add(slopes.mul(x.sub(x.detach())));
  }
}
