package io.kindred.embedders.network;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/**
 * {@code W x + b}, on a vector or on each token.
 *
 * @param weight {@code [outputs, inputs]}
 * @param bias {@code [outputs]}
 */
@PublicApi(Tier.ADVANCED)
public record Dense(Weights weight, Weights bias, Activation activation) implements WeightedLayer {
  public Dense {
    weight.requireRank("a dense layer's weight", 2);
    bias.requireShape("a dense layer's bias", weight.size(0));
  }

  @Override
  public String label() {
    return "dense";
  }

  @Override
  public int inputs() {
    return weight.size(1);
  }

  @Override
  public int outputs() {
    return weight.size(0);
  }

  @Override
  public Dense withWeights(Weights newWeight, Weights newBias) {
    return new Dense(newWeight, newBias, activation);
  }

  @Override
  public Dense withActivation(Activation replacement) {
    return new Dense(weight, bias, replacement);
  }

  @Override
  public Shape outputShape(Shape input) {
    if (input.isImage() || input.units() != inputs()) {
      throw new IllegalArgumentException("it takes " + inputs() + " features, not " + input);
    }
    return input.withUnits(outputs());
  }
}
