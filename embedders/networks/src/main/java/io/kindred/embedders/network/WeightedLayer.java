package io.kindred.embedders.network;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/** A layer with one weight array and one bias array. A layer saved without a bias has zeros. */
@PublicApi(Tier.ADVANCED)
public sealed interface WeightedLayer extends Layer
    permits Dense, Convolution, Normalisation, SelfAttention {
  Weights weight();

  Weights bias();

  /** The neurons or channels that it reads. */
  int inputs();

  /** The neurons or channels that it gives. */
  int outputs();

  WeightedLayer withWeights(Weights weight, Weights bias);
}
