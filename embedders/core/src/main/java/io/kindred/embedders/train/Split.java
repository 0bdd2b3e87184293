package io.kindred.embedders.train;

import io.kindred.storage.KindredException;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Items to learn from, and others to judge by. */
@PublicApi(Tier.ADVANCED)
public record Split<T>(List<T> training, List<T> validation) {
  /**
   * Holds out a seeded share of the items, and at least one.
   *
   * @throws KindredException if there are fewer than two
   */
  public static <T> Split<T> of(List<T> items, double heldOutShare, long seed) {
    if (items.size() < 2) {
      throw new KindredException("training needs at least 2 labelled items, not " + items.size());
    }
    List<T> shuffled = new ArrayList<>(items);
    Collections.shuffle(shuffled, new Random(seed));
    int heldOut =
        (int) Math.max(1, Math.min(items.size() - 1, Math.round(heldOutShare * items.size())));
    return new Split<>(
        List.copyOf(shuffled.subList(heldOut, items.size())),
        List.copyOf(shuffled.subList(0, heldOut)));
  }

  /** Cuts items into consecutive batches, of which the last may be short. */
  public static <T> List<List<T>> batches(List<T> items, int size) {
    List<List<T>> batches = new ArrayList<>();
    for (int from = 0; from < items.size(); from += size) {
      batches.add(List.copyOf(items.subList(from, Math.min(items.size(), from + size))));
    }
    return batches;
  }
}
