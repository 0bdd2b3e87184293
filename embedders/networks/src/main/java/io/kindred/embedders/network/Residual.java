package io.kindred.embedders.network;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/**
 * Adds the values of an earlier stage of the same shape.
 *
 * @param from that stage: 0 is the network's input, and {@code i + 1} what layer {@code i} gives
 */
@PublicApi(Tier.ADVANCED)
public record Residual(int from, Activation activation) implements Layer {
  @Override
  public String label() {
    return "residual link";
  }

  @Override
  public Residual withActivation(Activation replacement) {
    return new Residual(from, replacement);
  }

  @Override
  public Shape outputShape(Shape input) {
    return input;
  }
}
