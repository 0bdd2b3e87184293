package io.kindred.embedders.network;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.List;

/**
 * Every neuron's values in one forward pass, by stage: 0 is the input, in both lists, and {@code i
 * + 1} is what layer {@code i} gives.
 *
 * @param <V> an array for one example, or a tensor for a batch
 */
@PublicApi(Tier.ADVANCED)
public record Trace<V>(List<V> preActivations, List<V> activations) {
  public V output() {
    return activations.get(activations.size() - 1);
  }
}
