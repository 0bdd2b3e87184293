package io.kindred.embedders.nnformer;

import io.kindred.embedders.graph.Options;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.LayerNorm;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;

/** A pre-norm block without biases: {@code H += ASMA(LN(H))}, then {@code H += BGIFFN(LN(H))}. */
final class Block {
  /** The paper's first values. */
  static final Initializer SMALL = Initializer.normal(0.02);

  private final LayerNorm attentionNorm;
  private final SiblingAttention attention;
  private final LayerNorm feedForwardNorm;
  private final GraphFeedForward feedForward;
  private final float dropout;

  Block(Parameters parameters, Options options) {
    int width = options.get(NnFormer.WIDTH);
    attentionNorm = new LayerNorm(parameters.scope("attention-norm"), width);
    attention = new SiblingAttention(parameters.scope("attention"), width);
    feedForwardNorm = new LayerNorm(parameters.scope("feed-forward-norm"), width);
    feedForward = new GraphFeedForward(parameters.scope("feed-forward"), options);
    dropout = options.get(NnFormer.DROPOUT).floatValue();
  }

  /** From {@code [tokens, width]} to the same shape. */
  Tensor apply(Tensor tokens, Wiring wiring) {
    Tensor attended = attention.apply(attentionNorm.apply(tokens), wiring.masks());
    Tensor sum = tokens.add(attended.dropout(dropout));
    return sum.add(
        feedForward.apply(feedForwardNorm.apply(sum), wiring.branches()).dropout(dropout));
  }
}
