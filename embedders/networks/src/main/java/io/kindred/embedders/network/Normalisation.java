package io.kindred.embedders.network;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/**
 * A gain and a shift for each neuron or channel.
 *
 * @param weight the gains, {@code [units]}
 * @param bias the shifts, {@code [units]}
 * @param epsilon what layer normalisation adds to the variance
 */
@PublicApi(Tier.ADVANCED)
public record Normalisation(
    Kind kind, Weights weight, Weights bias, double epsilon, Activation activation)
    implements WeightedLayer {
  /** What happens before the gain. */
  public enum Kind {
    /** Nothing: batch normalisation at inference, with its statistics folded in. */
    AFFINE,
    /** The features of a vector, or of each token, get mean 0 and variance 1. */
    LAYER
  }

  public Normalisation {
    weight.requireRank("a normalisation's gain", 1);
    bias.requireShape("a normalisation's shift", weight.size());
  }

  public static Normalisation affine(Weights gain, Weights shift) {
    return new Normalisation(Kind.AFFINE, gain, shift, 0, Activation.IDENTITY);
  }

  public static Normalisation layer(Weights gain, Weights shift, double epsilon) {
    return new Normalisation(Kind.LAYER, gain, shift, epsilon, Activation.IDENTITY);
  }

  @Override
  public String label() {
    return kind == Kind.LAYER ? "layer normalisation" : "normalisation";
  }

  @Override
  public int inputs() {
    return weight.size();
  }

  @Override
  public int outputs() {
    return weight.size();
  }

  @Override
  public Normalisation withWeights(Weights newWeight, Weights newBias) {
    return new Normalisation(kind, newWeight, newBias, epsilon, activation);
  }

  @Override
  public Normalisation withActivation(Activation replacement) {
    return new Normalisation(kind, weight, bias, epsilon, replacement);
  }

  @Override
  public Shape outputShape(Shape input) {
    if (input.units() != inputs() || (kind == Kind.LAYER && input.isImage())) {
      throw new IllegalArgumentException("it takes " + inputs() + " features, not " + input);
    }
    return input;
  }
}
