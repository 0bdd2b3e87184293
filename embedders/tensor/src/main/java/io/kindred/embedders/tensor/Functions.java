package io.kindred.embedders.tensor;

import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;

/** Functions of each value by itself, and their gradients. */
final class Functions {
  private static final float GELU_SCALE = (float) Math.sqrt(2 / Math.PI);
  private static final float GELU_CUBIC = 0.044715f;

  private Functions() {}

  static Tensor apply(Unary function, Tensor x) {
    Tensor y = x.tape().allocate(x.shape);
    y.compute(backend -> backend.map(function, x.buffer, y.buffer));
    return x.tape().record(y, g -> x.accumulate(() -> gradient(function, x, y, g)), x);
  }

  private static Tensor gradient(Unary function, Tensor x, Tensor y, Tensor g) {
    return switch (function) {
      case RELU -> Arithmetic.combine(Binary.RELU_SLOPE, g, y);
      case SIGMOID -> Arithmetic.combine(Binary.SIGMOID_SLOPE, g, y);
      case TANH -> Arithmetic.combine(Binary.TANH_SLOPE, g, y);
      case SOFTPLUS -> g.mul(x.sigmoid());
      case ABS -> g.mul(apply(Unary.SIGN, x));
      case SIGN -> g.mul(0);
      case EXP -> g.mul(y);
      case LOG -> g.div(x);
      case SQRT -> g.div(y.mul(2));
      case SIN -> g.mul(x.cos());
      case COS -> g.mul(x.sin()).neg();
    };
  }

  /** Uses {@code (1 + tanh(u)) / 2 = sigmoid(2u)}. */
  static Tensor gelu(Tensor x) {
    Tensor factor = Arithmetic.affine(x.square(), 2 * GELU_SCALE * GELU_CUBIC, 2 * GELU_SCALE);
    return x.mul(x.mul(factor).sigmoid());
  }

  /** The mask is drawn on the host, so that a seed means the same on every back end. */
  static Tensor dropout(Tensor x, float rate) {
    if (!(rate >= 0 && rate < 1)) {
      throw new IllegalArgumentException("need 0 <= dropout rate < 1: " + rate);
    }
    Optional<Random> seeds = x.tape().random();
    if (rate == 0 || seeds.isEmpty()) {
      return x;
    }
    SplittableRandom random = new SplittableRandom(seeds.get().nextLong());
    float kept = 1 / (1 - rate);
    float[] mask = new float[x.size()];
    for (int i = 0; i < mask.length; i++) {
      mask[i] = random.nextFloat() < rate ? 0 : kept;
    }
    return x.mul(x.tape().constant(mask, x.shape));
  }
}
