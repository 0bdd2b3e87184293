package io.kindred.embedders.gradmetanet;

import io.kindred.embedders.nn.Attention;
import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.nn.MultiHeadAttention;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;

/**
 * A block of GradMetaNet++ on {@code [sets, neurons, rows, width]} (equation 40): {@code MLP(x +
 * attention across the rows of each neuron + attention across the neurons of each row)}.
 */
final class GradientAttentionBlock {
  private final MultiHeadAttention acrossRows;
  private final MultiHeadAttention acrossNeurons;
  private final Mlp mlp;

  GradientAttentionBlock(Parameters parameters, int width, int heads) {
    acrossRows = new MultiHeadAttention(parameters.scope("rows"), width, heads);
    acrossNeurons = new MultiHeadAttention(parameters.scope("neurons"), width, heads);
    mlp = new Mlp(parameters.scope("mlp"), width, 2 * width, width);
  }

  Tensor apply(Tensor x) {
    Tensor byRow = acrossNeurons.apply(x.permute(0, 2, 1, 3), Attention.DENSE).permute(0, 2, 1, 3);
    return mlp.apply(x.add(acrossRows.apply(x, Attention.DENSE)).add(byRow));
  }
}
