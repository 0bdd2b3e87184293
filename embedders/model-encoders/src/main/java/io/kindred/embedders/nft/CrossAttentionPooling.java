package io.kindred.embedders.nft;

import io.kindred.embedders.nfn.Channels;
import io.kindred.embedders.nfn.WeightFeatures;
import io.kindred.embedders.nn.Attention;
import io.kindred.embedders.nn.FeedForward;
import io.kindred.embedders.nn.Heads;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.LayerNorm;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tensor;

/**
 * Equation 9 of "Neural Functional Transformers": learned queries attend over all weights and
 * biases, whatever their order. As in the authors' code, the step is pre-normalised and residual,
 * and a feed-forward step follows.
 */
public final class CrossAttentionPooling {
  /** Widens the first queries, as under even attention all latents would read the same mean. */
  private static final double QUERY_GAIN = 6;

  private final Parameter queries;
  private final LayerNorm queryNorm;
  private final LayerNorm entryNorm;
  private final Linear query;
  private final Linear key;
  private final Linear value;
  private final Linear output;
  private final LayerNorm beforeMlp;
  private final FeedForward mlp;

  /**
   * Declares the layer.
   *
   * @param channels of each entry, and of each latent vector
   */
  public CrossAttentionPooling(Parameters parameters, int latents, Channels channels) {
    int width = channels.out();
    queries = parameters.declare("queries", Initializer.normal(1), latents, width);
    queryNorm = new LayerNorm(parameters.scope("query-norm"), width);
    entryNorm = new LayerNorm(parameters.scope("entry-norm"), channels.in());
    query =
        new Linear(
            parameters.scope("query"),
            width,
            width,
            Initializer.uniform(QUERY_GAIN / Math.sqrt(width)));
    key = new Linear(parameters.scope("key"), channels.in(), width);
    value = new Linear(parameters.scope("value"), channels.in(), width);
    output = new Linear(parameters.scope("output"), width, width);
    beforeMlp = new LayerNorm(parameters.scope("norm"), width);
    mlp = new FeedForward(parameters.scope("mlp"), width, 4 * width, FeedForward.Activation.GELU);
  }

  /** {@code [batch, latents, width]}. */
  public Tensor apply(WeightFeatures features) {
    Tensor entries = entryNorm.apply(features.entries());
    Tensor learned = entries.tape().of(queries);
    Heads head =
        new Heads(
            query.apply(queryNorm.apply(learned)), key.apply(entries), value.apply(entries), 1, 0);
    Tensor latents = learned.add(output.apply(Attention.DENSE.attend(head)));
    return latents.add(mlp.apply(beforeMlp.apply(latents)));
  }
}
