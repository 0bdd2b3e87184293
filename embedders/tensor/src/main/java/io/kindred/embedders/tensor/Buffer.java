package io.kindred.embedders.tensor;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/** A flat run of floats in a {@link Backend}'s memory. Only that kind of back end can read it. */
@PublicApi(Tier.ADVANCED)
public interface Buffer {
  int size();
}
