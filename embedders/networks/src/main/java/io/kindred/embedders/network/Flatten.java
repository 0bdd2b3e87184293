package io.kindred.embedders.network;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/** Makes a vector of an image, channel after channel, or of tokens, one after another. */
@PublicApi(Tier.ADVANCED)
public record Flatten(Activation activation) implements Layer {
  public Flatten() {
    this(Activation.IDENTITY);
  }

  @Override
  public String label() {
    return "flatten";
  }

  @Override
  public Flatten withActivation(Activation replacement) {
    return new Flatten(replacement);
  }

  @Override
  public Shape outputShape(Shape input) {
    return Shape.of(input.size());
  }
}
