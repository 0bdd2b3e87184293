package io.kindred.embedders.nn;

import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.function.UnaryOperator;

/** A transformer's two-layer network on each token: {@code [..., width]} to the same shape. */
@PublicApi(Tier.ADVANCED)
public final class FeedForward {
  /** What happens between the two layers. */
  public enum Activation {
    RELU,
    GELU,
    /** {@code silu(x A) * (x B)}, of "GLU Variants Improve Transformer". */
    SWIGLU
  }

  private final UnaryOperator<Tensor> expand;
  private final Linear contract;
  private final float dropout;

  public FeedForward(Parameters parameters, int width, int hidden, Activation activation) {
    this(parameters, width, hidden, activation, 0);
  }

  /** A network that drops this share of its hidden values in training. */
  public FeedForward(
      Parameters parameters, int width, int hidden, Activation activation, float dropout) {
    Linear first = new Linear(parameters.scope("expand"), width, hidden);
    expand =
        switch (activation) {
          case RELU -> first::applyRelu;
          case GELU -> x -> first.apply(x).gelu();
          case SWIGLU -> {
            Linear gate = new Linear(parameters.scope("gate"), width, hidden);
            yield x -> gate.apply(x).silu().mul(first.apply(x));
          }
        };
    contract = new Linear(parameters.scope("contract"), hidden, width);
    this.dropout = dropout;
  }

  public Tensor apply(Tensor x) {
    return contract.apply(expand.apply(x).dropout(dropout));
  }
}
