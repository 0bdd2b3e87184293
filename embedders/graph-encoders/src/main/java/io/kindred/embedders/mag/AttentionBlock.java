package io.kindred.embedders.mag;

import io.kindred.embedders.graph.Options;
import io.kindred.embedders.nn.Attention;
import io.kindred.embedders.nn.BatchNorm;
import io.kindred.embedders.nn.FeedForward;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.LayerNorm;
import io.kindred.embedders.nn.MultiHeadAttention;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;
import java.util.function.UnaryOperator;

/** The paper's one block, in pre-norm form: {@code H += MHA(Norm(H)); H += MLP(Norm(H))}. */
final class AttentionBlock {
  private final UnaryOperator<Tensor> norm;
  private final MultiHeadAttention heads;
  private final UnaryOperator<Tensor> afterAttention;
  private final float dropout;

  AttentionBlock(Parameters parameters, Options options) {
    int width = options.get(Mag.WIDTH);
    dropout = options.get(Mag.DROPOUT).floatValue();
    norm = norm(parameters.scope("attention-norm"), options);
    heads =
        new MultiHeadAttention(
            parameters.scope("attention"),
            width,
            options.get(Mag.HEADS),
            0,
            Initializer.xavier(width, width));
    afterAttention =
        switch (options.get(Mag.MLP)) {
          case PLAIN -> mlp(parameters, options, FeedForward.Activation.RELU);
          case SWIGLU -> mlp(parameters, options, FeedForward.Activation.SWIGLU);
          case NONE -> x -> x;
        };
  }

  private static UnaryOperator<Tensor> norm(Parameters parameters, Options options) {
    int width = options.get(Mag.WIDTH);
    return switch (options.get(Mag.NORM)) {
      case LAYER -> new LayerNorm(parameters, width)::apply;
      case BATCH -> new BatchNorm(parameters, width)::apply;
    };
  }

  private UnaryOperator<Tensor> mlp(
      Parameters parameters, Options options, FeedForward.Activation activation) {
    int width = options.get(Mag.WIDTH);
    UnaryOperator<Tensor> before = norm(parameters.scope("mlp-norm"), options);
    FeedForward mlp = new FeedForward(parameters.scope("mlp"), width, 2 * width, activation);
    return x -> x.add(mlp.apply(before.apply(x)).dropout(dropout));
  }

  /** An M or S block, as the attention says. */
  Tensor apply(Tensor tokens, Attention attention) {
    return afterAttention.apply(
        tokens.add(heads.apply(norm.apply(tokens), attention).dropout(dropout)));
  }

  /** A P block. The seeds are the same for every graph, and so have no statistics to normalise. */
  Tensor pool(Tensor seeds, Tensor tokens, Attention attention) {
    return afterAttention.apply(
        seeds.add(heads.apply(seeds, norm.apply(tokens), attention).dropout(dropout)));
  }
}
