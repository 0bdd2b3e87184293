package io.kindred.embedders.mixer;

import io.kindred.embedders.graph.Options;
import io.kindred.embedders.nn.Attention;
import io.kindred.embedders.nn.FeedForward;
import io.kindred.embedders.nn.LayerNorm;
import io.kindred.embedders.nn.MultiHeadAttention;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;
import java.util.function.BiFunction;

/**
 * Equation 6, for patch tokens X:
 *
 * <pre>
 * U = X + W₂ GELU(W₁ LN(A_D X))   across patches; in Graph ViT, self-attention on LN(A_D X)
 * Y = U + MLP(LN(U))              across channels</pre>
 */
final class MixerLayer {
  /** What mixes across patches. */
  enum Tokens {
    MLP,
    ATTENTION
  }

  private final LayerNorm tokenNorm;
  private final BiFunction<Tensor, PatchBatch, Tensor> tokenMixer;
  private final LayerNorm channelNorm;
  private final FeedForward channelMixer;

  MixerLayer(Parameters parameters, Options options) {
    int width = options.get(GraphMlpMixer.WIDTH);
    Parameters tokens = parameters.scope("tokens");
    tokenNorm = new LayerNorm(parameters.scope("token-norm"), width);
    if (options.get(GraphMlpMixer.TOKENS) == Tokens.MLP) {
      int slots = options.get(GraphMlpMixer.PATCHES);
      FeedForward mlp = new FeedForward(tokens, slots, 4 * width, FeedForward.Activation.GELU);
      tokenMixer =
          (padded, batch) ->
              batch.occupied(mlp.apply(tokenNorm.apply(padded).transpose()).transpose());
    } else {
      MultiHeadAttention attention =
          new MultiHeadAttention(tokens, width, options.get(GraphMlpMixer.HEADS));
      tokenMixer =
          (padded, batch) ->
              attention.apply(
                  tokenNorm.apply(batch.occupied(padded)), Attention.withinSets(batch.counts));
    }
    channelNorm = new LayerNorm(parameters.scope("channel-norm"), width);
    channelMixer =
        new FeedForward(
            parameters.scope("channels"), width, (width + 1) / 2, FeedForward.Activation.GELU);
  }

  /** From {@code [patches, width]} to the same shape. */
  Tensor apply(Tensor tokens, PatchBatch batch) {
    Tensor mixed = tokens.add(tokenMixer.apply(batch.diffuse(tokens), batch));
    return mixed.add(channelMixer.apply(channelNorm.apply(mixed)));
  }
}
