package io.kindred.embedders.nfn;

import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/** How an axis of interchangeable neurons is reduced. */
@PublicApi(Tier.ADVANCED)
public enum NeuronPooling {
  MEAN,
  MAX;

  Tensor over(Tensor tensor, int axis) {
    return this == MEAN ? tensor.mean(axis) : tensor.max(axis);
  }

  /** Reduces each tensor's rows and columns, and joins what is left as {@code [batch, values]}. */
  public Tensor overEachTensor(WeightFeatures features) {
    return Tensor.concat(
        1, features.map(each -> over(each.reshape(each.size(0), -1, each.size(-1)), 1)).tensors());
  }
}
