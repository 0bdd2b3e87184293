package io.kindred.embedders.nn;

import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/** A pre-norm block: {@code x += attention(norm(x))}, then {@code x += feedForward(norm(x))}. */
@PublicApi(Tier.ADVANCED)
public final class TransformerBlock {
  /**
   * A block's sizes. Start from {@link #of}.
   *
   * @param hidden the width inside the feed-forward network
   * @param dropout applied to each of the two branches' results
   */
  public record Shape(
      int width, int heads, int hidden, FeedForward.Activation activation, float dropout) {
    /** GELU on twice the width, without dropout. */
    public static Shape of(int width, int heads) {
      return new Shape(width, heads, 2 * width, FeedForward.Activation.GELU, 0);
    }

    public Shape withFeedForward(int hiddenWidth, FeedForward.Activation function) {
      return new Shape(width, heads, hiddenWidth, function, dropout);
    }

    public Shape withDropout(float rate) {
      return new Shape(width, heads, hidden, activation, rate);
    }
  }

  private final LayerNorm attentionNorm;
  private final MultiHeadAttention selfAttention;
  private final LayerNorm feedForwardNorm;
  private final FeedForward feedForward;
  private final float dropout;

  public TransformerBlock(Parameters parameters, Shape shape) {
    int width = shape.width();
    attentionNorm = new LayerNorm(parameters.scope("attention-norm"), width);
    selfAttention = new MultiHeadAttention(parameters.scope("attention"), width, shape.heads());
    feedForwardNorm = new LayerNorm(parameters.scope("feed-forward-norm"), width);
    feedForward =
        new FeedForward(
            parameters.scope("feed-forward"), width, shape.hidden(), shape.activation());
    dropout = shape.dropout();
  }

  /** From {@code [..., tokens, width]} to the same shape. */
  public Tensor apply(Tensor tokens, Attention attention) {
    Tensor x =
        tokens.add(selfAttention.apply(attentionNorm.apply(tokens), attention).dropout(dropout));
    return x.add(feedForward.apply(feedForwardNorm.apply(x)).dropout(dropout));
  }
}
