package io.kindred.embedders.network;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/**
 * A two-dimensional convolution as PyTorch computes it, without groups. A one-dimensional one has a
 * kernel and an image of one row.
 *
 * @param weight {@code [outputs, inputs, height, width]}
 * @param bias {@code [outputs]}
 */
@PublicApi(Tier.ADVANCED)
public record Convolution(Weights weight, Weights bias, Window window, Activation activation)
    implements WeightedLayer {
  public Convolution {
    weight.requireRank("a convolution's kernel", 4);
    weight.requireShape(
        "a convolution's kernel",
        weight.size(0),
        weight.size(1),
        window.rows().size(),
        window.columns().size());
    bias.requireShape("a convolution's bias", weight.size(0));
  }

  @Override
  public String label() {
    return "convolution";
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
  public Convolution withWeights(Weights newWeight, Weights newBias) {
    return new Convolution(newWeight, newBias, window, activation);
  }

  @Override
  public Convolution withActivation(Activation replacement) {
    return new Convolution(weight, bias, window, replacement);
  }

  @Override
  public Shape outputShape(Shape input) {
    if (input.units() != inputs()) {
      throw new IllegalArgumentException("it takes " + inputs() + " channels, not " + input);
    }
    return window.outputShape(input).withUnits(outputs());
  }
}
