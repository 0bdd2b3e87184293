package io.kindred.embedders.tensor;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/**
 * One step of Adam, its bias corrections already folded into the rate and epsilon.
 *
 * <pre>
 * g = gradient + penalty * w
 * mean = beta1 * mean + (1 - beta1) * g;   square = beta2 * square + (1 - beta2) * g * g
 * w = shrink * w - rate * mean / (sqrt(square) + epsilon)</pre>
 */
@PublicApi(Tier.ADVANCED)
public record AdamUpdate(float rate, float epsilon, float penalty, float shrink) {
  public static final float BETA1 = 0.9f;
  public static final float BETA2 = 0.999f;
}
