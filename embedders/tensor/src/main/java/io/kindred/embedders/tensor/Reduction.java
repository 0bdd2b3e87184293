package io.kindred.embedders.tensor;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/** A way to fold many values into one. */
@PublicApi(Tier.ADVANCED)
public enum Reduction {
  SUM,
  MAX
}
