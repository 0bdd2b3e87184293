package io.kindred.embedders.train;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/**
 * One validation during training.
 *
 * @param loss the mean training loss since the check before
 * @param error on the held-out items
 */
@PublicApi(Tier.ADVANCED)
public record Check(int step, double loss, double error) {
  boolean hasDiverged() {
    return !Double.isFinite(loss) || !Double.isFinite(error);
  }
}
