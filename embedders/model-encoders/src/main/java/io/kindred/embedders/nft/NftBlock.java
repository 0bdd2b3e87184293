package io.kindred.embedders.nft;

import io.kindred.embedders.nfn.WeightFeatures;
import io.kindred.embedders.nfn.WeightSpace;
import io.kindred.embedders.nn.FeedForward;
import io.kindred.embedders.nn.LayerNorm;
import io.kindred.embedders.nn.Parameters;

/** Equations 10 and 11: {@code Z = W + SA(LN(W))}, then {@code Z + MLP(LN(Z))} on each entry. */
final class NftBlock {
  private final LayerNorm beforeAttention;
  private final WeightSpaceAttention attention;
  private final LayerNorm beforeMlp;
  private final FeedForward mlp;

  NftBlock(Parameters parameters, WeightSpace space, NftShape shape) {
    int channels = shape.channels();
    beforeAttention = new LayerNorm(parameters.scope("norm1"), channels);
    attention = new WeightSpaceAttention(parameters.scope("attention"), space, shape);
    beforeMlp = new LayerNorm(parameters.scope("norm2"), channels);
    mlp =
        new FeedForward(
            parameters.scope("mlp"),
            channels,
            shape.hidden(),
            FeedForward.Activation.GELU,
            shape.dropout());
  }

  WeightFeatures apply(WeightFeatures w) {
    WeightFeatures z = w.add(attention.apply(w.mapChannels(beforeAttention::apply)));
    return z.mapChannels(entries -> entries.add(mlp.apply(beforeMlp.apply(entries))));
  }
}
