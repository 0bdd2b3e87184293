package io.kindred.embedders.network;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/**
 * Scaled dot-product attention among all tokens, with the heads' results side by side. The output
 * projection is the {@link Dense} layer that follows.
 *
 * @param weight the query, key and value maps: {@code [3, outputs, inputs]}
 * @param bias {@code [3, outputs]}
 */
@PublicApi(Tier.ADVANCED)
public record SelfAttention(Weights weight, Weights bias, int heads, Activation activation)
    implements WeightedLayer {
  public SelfAttention {
    weight.requireRank("an attention layer's weight", 3);
    weight.requireShape("an attention layer's weight", 3, weight.size(1), weight.size(2));
    bias.requireShape("an attention layer's bias", 3, weight.size(1));
    if (heads < 1 || weight.size(1) % heads != 0) {
      throw new IllegalArgumentException(
          heads + " heads cannot share " + weight.size(1) + " features");
    }
  }

  @Override
  public String label() {
    return "self-attention";
  }

  @Override
  public int inputs() {
    return weight.size(2);
  }

  @Override
  public int outputs() {
    return weight.size(1);
  }

  @Override
  public SelfAttention withWeights(Weights newWeight, Weights newBias) {
    return new SelfAttention(newWeight, newBias, heads, activation);
  }

  @Override
  public SelfAttention withActivation(Activation replacement) {
    return new SelfAttention(weight, bias, heads, replacement);
  }

  @Override
  public Shape outputShape(Shape input) {
    if (input.rank() != 2 || input.units() != inputs()) {
      throw new IllegalArgumentException(
          "it takes tokens of " + inputs() + " features, not " + input);
    }
    return input.withUnits(outputs());
  }
}
