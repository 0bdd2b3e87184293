package io.kindred.embedders.nft;

import io.kindred.embedders.nfn.WeightFeatures;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;

/**
 * The vectors indexed by one layer of neurons, as a sequence for each head: the columns of the
 * incoming weights, then the bias, then the rows of the outgoing weights. Inputs have only the
 * rows, and outputs all but them.
 *
 * @param tokens {@code [batch, heads, tokens, neurons * channels / heads]}
 * @param columns the number of tokens before the bias
 */
record NeuronTokens(Tensor tokens, int neurons, int columns) {
  /** The tokens of the inputs at index 0, up to those of the outputs at the depth. */
  static NeuronTokens of(WeightFeatures features, int index, int heads) {
    List<Tensor> parts = new ArrayList<>();
    if (index > 0) {
      parts.add(split(features.weight(index - 1), heads).permute(0, 3, 2, 1, 4));
      parts.add(split(features.bias(index - 1).unsqueeze(2), heads).permute(0, 3, 2, 1, 4));
    }
    if (index < features.depth()) {
      parts.add(split(features.weight(index), heads).permute(0, 3, 1, 2, 4));
    }
    Tensor all = Tensor.concat(2, parts);
    return new NeuronTokens(
        all.reshape(features.batch(), heads, all.size(2), -1),
        all.size(3),
        index > 0 ? parts.get(0).size(2) : 0);
  }

  /** Other values in the same places. */
  NeuronTokens with(Tensor values) {
    return new NeuronTokens(values, neurons, columns);
  }

  /** The columns, put back as {@code [batch, neurons, columns, channels]}. */
  Tensor incoming() {
    return join(range(0, columns).permute(0, 3, 2, 1, 4));
  }

  /** {@code [batch, neurons, channels]}. */
  Tensor bias() {
    return range(columns, columns + 1).permute(0, 3, 2, 1, 4).reshape(tokens.size(0), neurons, -1);
  }

  /** The rows, put back as {@code [batch, rows, neurons, channels]}. */
  Tensor outgoing() {
    return join(range(columns == 0 ? 0 : columns + 1, tokens.size(2)).permute(0, 2, 3, 1, 4));
  }

  private Tensor range(int from, int to) {
    return tokens
        .slice(2, from, to)
        .reshape(tokens.size(0), tokens.size(1), to - from, neurons, -1);
  }

  private static Tensor split(Tensor weights, int heads) {
    return weights.reshape(weights.size(0), weights.size(1), weights.size(2), heads, -1);
  }

  private static Tensor join(Tensor byHead) {
    return byHead.reshape(byHead.size(0), byHead.size(1), byHead.size(2), -1);
  }
}
