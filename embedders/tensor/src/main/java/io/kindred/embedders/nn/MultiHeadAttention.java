package io.kindred.embedders.nn;

import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/** The four projections of "Attention Is All You Need", around any {@link Attention}. */
@PublicApi(Tier.ADVANCED)
public final class MultiHeadAttention {
  private final Linear query;
  private final Linear key;
  private final Linear value;
  private final Linear output;
  private final int heads;
  private final float dropout;

  public MultiHeadAttention(Parameters parameters, int width, int heads) {
    this(parameters, width, heads, 0);
  }

  /** A layer that drops this share of its attention weights in training. */
  public MultiHeadAttention(Parameters parameters, int width, int heads, float dropout) {
    this(parameters, width, heads, dropout, Initializer.fanIn(width));
  }

  /** A layer whose four matrices start otherwise than a linear layer's. */
  public MultiHeadAttention(
      Parameters parameters, int width, int heads, float dropout, Initializer start) {
    if (heads < 1 || width % heads != 0) {
      throw new IllegalArgumentException(heads + " heads do not divide a width of " + width);
    }
    this.heads = heads;
    this.dropout = dropout;
    query = new Linear(parameters.scope("query"), width, width, start);
    key = new Linear(parameters.scope("key"), width, width, start);
    value = new Linear(parameters.scope("value"), width, width, start);
    output = new Linear(parameters.scope("output"), width, width, start);
  }

  /** Self-attention on {@code [..., tokens, width]}. */
  public Tensor apply(Tensor tokens, Attention attention) {
    return apply(tokens, tokens, attention);
  }

  /** The asking tokens attend to the context, which gives keys and values. */
  public Tensor apply(Tensor asking, Tensor context, Attention attention) {
    return output.apply(
        attention.attend(
            new Heads(
                query.apply(asking), key.apply(context), value.apply(context), heads, dropout)));
  }
}
