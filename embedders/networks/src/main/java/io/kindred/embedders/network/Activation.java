package io.kindred.embedders.network;

import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Locale;

/**
 * What a layer applies to its result.
 *
 * @param factor the sine's frequency factor, the leaky ReLU's slope or the ELU's alpha; else 1
 */
@PublicApi(Tier.ADVANCED)
public record Activation(Kind kind, double factor) {
  public static final Activation IDENTITY = of(Kind.IDENTITY);
  public static final Activation RELU = of(Kind.RELU);
  public static final Activation TANH = of(Kind.TANH);
  public static final Activation SIGMOID = of(Kind.SIGMOID);
  public static final Activation GELU = of(Kind.GELU);
  public static final Activation EXACT_GELU = of(Kind.EXACT_GELU);
  public static final Activation SILU = of(Kind.SILU);

  private static final double ROOT_TWO_OVER_PI = Math.sqrt(2 / Math.PI);

  /** Encoder files depend on the order of these: add new ones last. */
  public enum Kind {
    IDENTITY,
    RELU,
    LEAKY_RELU,
    ELU,
    /** In its tanh form, which is within 0.0005 of the exact one. */
    GELU,
    SILU,
    SIGMOID,
    TANH,
    /** {@code sin(factor * x)}. */
    SINE,
    SOFTPLUS,
    /** Over the features of a vector or of each token. */
    SOFTMAX,
    LOG_SOFTMAX,
    /** By the error function, as in PyTorch and Keras by default. */
    EXACT_GELU;

    /** Such as {@code leaky_relu}. */
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }

    boolean hasFactor() {
      return this == LEAKY_RELU || this == ELU || this == SINE;
    }
  }

  public Activation {
    if (!Double.isFinite(factor) || (!kind.hasFactor() && factor != 1)) {
      throw new IllegalArgumentException(kind.label() + " cannot have the factor " + factor);
    }
  }

  /** With PyTorch's default factor. */
  public static Activation of(Kind kind) {
    return new Activation(kind, kind == Kind.LEAKY_RELU ? 0.01 : 1);
  }

  public static Activation sine(double frequency) {
    return new Activation(Kind.SINE, frequency);
  }

  /** Whether {@code f(c x) = c f(x)} for every positive c. */
  public boolean commutesWithScaling() {
    return kind == Kind.IDENTITY || kind == Kind.RELU || kind == Kind.LEAKY_RELU;
  }

  /** Whether {@code f(-x) = -f(x)}. */
  public boolean isOdd() {
    return kind == Kind.IDENTITY || kind == Kind.TANH || kind == Kind.SINE;
  }

  /** Whether each value is mapped by itself, which the softmaxes do not. */
  public boolean isElementwise() {
    return kind != Kind.SOFTMAX && kind != Kind.LOG_SOFTMAX;
  }

  /** Maps a value of an {@linkplain #isElementwise elementwise} activation. */
  public double apply(double x) {
    return switch (kind) {
      case IDENTITY -> x;
      case RELU -> Math.max(0, x);
      case LEAKY_RELU -> x > 0 ? x : factor * x;
      case ELU -> x > 0 ? x : factor * Math.expm1(x);
      case GELU -> x * (1 + Math.tanh(ROOT_TWO_OVER_PI * (x + 0.044715 * x * x * x))) / 2;
      case EXACT_GELU -> ExactGelu.of(x);
      case SILU -> x / (1 + Math.exp(-x));
      case SIGMOID -> 1 / (1 + Math.exp(-x));
      case TANH -> Math.tanh(x);
      case SINE -> Math.sin(factor * x);
      case SOFTPLUS -> Math.max(0, x) + Math.log1p(Math.exp(-Math.abs(x)));
      case SOFTMAX, LOG_SOFTMAX -> throw new IllegalStateException(this + " needs a whole row");
    };
  }

  /** Maps a tensor; a softmax runs along its last axis. */
  public Tensor apply(Tensor x) {
    return switch (kind) {
      case IDENTITY -> x;
      case RELU -> x.relu();
      case LEAKY_RELU -> x.leakyRelu((float) factor);
      case ELU -> x.relu().add(x.sub(x.relu()).exp().add(-1).mul((float) factor));
      case GELU -> x.gelu();
      case EXACT_GELU -> ExactGelu.of(x);
      case SILU -> x.silu();
      case SIGMOID -> x.sigmoid();
      case TANH -> x.tanh();
      case SINE -> x.mul((float) factor).sin();
      case SOFTPLUS -> x.softplus();
      case SOFTMAX -> x.softmax(-1);
      case LOG_SOFTMAX -> x.logSoftmax(-1);
    };
  }

  /** Maps rows of this width, which matters only to a softmax. */
  double[] apply(double[] values, int width) {
    double[] result = new double[values.length];
    if (isElementwise()) {
      Arrays.setAll(result, i -> apply(values[i]));
      return result;
    }
    for (int from = 0; from < values.length; from += width) {
      double peak = Arrays.stream(values, from, from + width).max().orElseThrow();
      double logSum =
          peak
              + Math.log(
                  Arrays.stream(values, from, from + width).map(x -> Math.exp(x - peak)).sum());
      for (int i = from; i < from + width; i++) {
        result[i] = kind == Kind.SOFTMAX ? Math.exp(values[i] - logSum) : values[i] - logSum;
      }
    }
    return result;
  }

  /** Such as {@code relu} or {@code sine(30)}. */
  @Override
  public String toString() {
    return kind.hasFactor()
        ? kind.label() + "(" + BigDecimal.valueOf(factor).stripTrailingZeros().toPlainString() + ")"
        : kind.label();
  }
}
