package io.kindred.embedders.network;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/**
 * Goes on from an earlier stage, as a shortcut with layers of its own does. A later {@link
 * Residual} adds the stage that was left.
 *
 * @param from the earlier stage, numbered as for a {@link Residual}
 * @param shape that stage's
 */
@PublicApi(Tier.ADVANCED)
public record Branch(int from, Shape shape) implements Layer {
  @Override
  public String label() {
    return "branch";
  }

  @Override
  public Activation activation() {
    return Activation.IDENTITY;
  }

  /** Refuses any activation, as the branch shares its neurons with the earlier stage. */
  @Override
  public Branch withActivation(Activation replacement) {
    if (!replacement.equals(Activation.IDENTITY)) {
      throw new IllegalArgumentException("a branch cannot apply " + replacement);
    }
    return this;
  }

  @Override
  public Shape outputShape(Shape input) {
    return shape;
  }
}
