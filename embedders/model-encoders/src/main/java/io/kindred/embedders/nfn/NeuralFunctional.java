package io.kindred.embedders.nfn;

/** Maps weight features to others, and commutes with any reordering of hidden neurons. */
public interface NeuralFunctional {
  WeightFeatures apply(WeightFeatures features);

  /** The channels of each entry that comes out. */
  int channels();
}
