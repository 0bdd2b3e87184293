package io.kindred.embedders.nn;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Pairs of rows in which {@code receivers[i]} hears {@code senders[i]}. Never changed. */
public record IndexPairs(int[] receivers, int[] senders) {
  public IndexPairs {
    if (receivers.length != senders.length) {
      throw new IllegalArgumentException(
          receivers.length + " receivers for " + senders.length + " senders");
    }
  }

  /** Pairs for a batch, whose parts have these numbers of rows and are numbered through. */
  public static IndexPairs join(List<IndexPairs> parts, int[] sizes) {
    int[] receivers = new int[parts.stream().mapToInt(IndexPairs::count).sum()];
    int[] senders = new int[receivers.length];
    int next = 0;
    int first = 0;
    for (int part = 0; part < sizes.length; part++) {
      IndexPairs own = parts.get(part);
      for (int pair = 0; pair < own.count(); pair++) {
        receivers[next] = first + own.receivers[pair];
        senders[next++] = first + own.senders[pair];
      }
      first += sizes[part];
    }
    return new IndexPairs(receivers, senders);
  }

  public int count() {
    return receivers.length;
  }

  /** The pairs whose numbers pass a test, in their order. */
  public IndexPairs filter(IntPredicate keep) {
    int[] kept = IntStream.range(0, count()).filter(keep).toArray();
    return new IndexPairs(
        Arrays.stream(kept).map(pair -> receivers[pair]).toArray(),
        Arrays.stream(kept).map(pair -> senders[pair]).toArray());
  }

  /** Only the first of equal pairs. */
  public IndexPairs distinct() {
    Set<Long> seen = new HashSet<>();
    return filter(pair -> seen.add((long) receivers[pair] * Integer.MAX_VALUE + senders[pair]));
  }

  /** Softmax attention of each receiver to its senders. */
  public Attention attention() {
    return Attention.pairs(receivers, senders);
  }
}
