package io.kindred.embedders.tensor.simd;

import io.kindred.embedders.tensor.AdamUpdate;
import io.kindred.embedders.tensor.Backend;
import io.kindred.embedders.tensor.Buffer;
import io.kindred.embedders.tensor.Unary;
import java.util.function.DoubleUnaryOperator;

/** Loops over whole arrays, each simple enough for the JIT to vectorise. */
final class Elementwise {
  private Elementwise() {}

  static void map(Unary function, float[] x, float[] out, int size) {
    switch (function) {
      case RELU -> relu(x, out, size);
      case SIGMOID -> sigmoid(x, 1, out, size);
      case TANH -> {
        sigmoid(x, 2, out, size);
        affine(out, 2, -1, out, size);
      }
      case SOFTPLUS -> softplus(x, out, size);
      case ABS -> abs(x, out, size);
      case EXP -> Kernels.BEST.exp(x, 1, out, size);
      case SQRT -> sqrt(x, out, size);
      case SIGN -> each(Math::signum, x, out, size);
      case LOG -> each(Math::log, x, out, size);
      case SIN -> Sines.sin(x, out, size);
      case COS -> Sines.cos(x, out, size);
    }
  }

  static void affine(float[] x, float scale, float shift, float[] out, int size) {
    for (int i = 0; i < size; i++) {
      out[i] = scale * x[i] + shift;
    }
  }

  static void adam(AdamUpdate update, float[] gradient, Backend.Moments moments, Buffer target) {
    float[] weights = Floats.of(target);
    float[] mean = Floats.of(moments.mean());
    float[] square = Floats.of(moments.square());
    float penalty = update.penalty();
    int size = target.size();
    // Three loops: the JIT gives up on vectorising one long body.
    for (int i = 0; i < size; i++) {
      mean[i] += (1 - AdamUpdate.BETA1) * (gradient[i] + penalty * weights[i] - mean[i]);
    }
    for (int i = 0; i < size; i++) {
      float g = gradient[i] + penalty * weights[i];
      square[i] += (1 - AdamUpdate.BETA2) * (g * g - square[i]);
    }
    float shrink = update.shrink();
    float rate = update.rate();
    float epsilon = update.epsilon();
    for (int i = 0; i < size; i++) {
      weights[i] = shrink * weights[i] - rate * mean[i] / ((float) Math.sqrt(square[i]) + epsilon);
    }
  }

  private static void relu(float[] x, float[] out, int size) {
    for (int i = 0; i < size; i++) {
      out[i] = Math.max(x[i], 0f);
    }
  }

  private static void abs(float[] x, float[] out, int size) {
    for (int i = 0; i < size; i++) {
      out[i] = Math.abs(x[i]);
    }
  }

  private static void sqrt(float[] x, float[] out, int size) {
    for (int i = 0; i < size; i++) {
      out[i] = (float) Math.sqrt(x[i]);
    }
  }

  private static void sigmoid(float[] x, float steepness, float[] out, int size) {
    Kernels.BEST.exp(x, -steepness, out, size);
    for (int i = 0; i < size; i++) {
      out[i] = 1 / (1 + out[i]);
    }
  }

  /** {@code max(x, 0) + log(1 + e)} for {@code e = exp(-|x|)}, by the series of 2 atanh(t). */
  private static void softplus(float[] x, float[] out, int size) {
    abs(x, out, size);
    Kernels.BEST.exp(out, -1, out, size);
    for (int i = 0; i < size; i++) {
      float t = out[i] / (2 + out[i]);
      float u = t * t;
      float series = 1 + u * (1f / 3 + u * (1f / 5 + u * (1f / 7 + u * (1f / 9 + u / 11))));
      out[i] = Math.max(x[i], 0f) + 2 * t * series;
    }
  }

  private static void each(DoubleUnaryOperator function, float[] x, float[] out, int size) {
    for (int i = 0; i < size; i++) {
      out[i] = (float) function.applyAsDouble(x[i]);
    }
  }
}
