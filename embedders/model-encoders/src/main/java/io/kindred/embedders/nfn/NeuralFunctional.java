package io.kindred.embedders.nfn;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/** Maps weight features to others, and commutes with any reordering of hidden neurons. */
@PublicApi(Tier.ADVANCED)
public interface NeuralFunctional {
  WeightFeatures apply(WeightFeatures features);

  /** The channels of each entry that comes out. */
  int channels();
}
