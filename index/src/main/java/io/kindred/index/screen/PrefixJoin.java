package io.kindred.index.screen;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.roaringbitmap.RoaringBitmap;

/**
 * Finds the pairs among many sets whose Jaccard similarity reaches a threshold. With the members in
 * one order, rarest first, two such sets share one of their first few, so only those are indexed;
 * see "Scaling Up All Pairs Similarity Search". Thread-safe.
 */
public final class PrefixJoin {
  /** Keeps a pair that lies exactly at the threshold, however the products round. */
  private static final double SLACK = 1e-9;

  private final double threshold;

  /** Each set's members, as their ranks by rarity, in order. */
  private final int[][] sets;

  /** A rank in the high half, and in the low half a set that has it among its first. In order. */
  private final long[] postings;

  /**
   * Indexes the sets, which it keeps and overwrites.
   *
   * @param sets none is empty, or has a member twice
   * @param threshold above 0
   */
  public PrefixJoin(int[][] sets, double threshold) {
    this.sets = sets;
    this.threshold = threshold;
    rankByRarity(sets);
    postings = new long[Arrays.stream(sets).mapToInt(this::prefixLength).sum()];
    int filled = 0;
    for (int set = 0; set < sets.length; set++) {
      for (int i = 0; i < prefixLength(sets[set]); i++) {
        postings[filled++] = pack(sets[set][i], set);
      }
    }
    Arrays.sort(postings);
  }

  private static void rankByRarity(int[][] sets) {
    Map<Integer, int[]> counts = new HashMap<>();
    for (int[] set : sets) {
      for (int member : set) {
        counts.computeIfAbsent(member, unseen -> new int[1])[0]++;
      }
    }
    List<int[]> rarestFirst = new ArrayList<>(counts.values());
    rarestFirst.sort(Comparator.comparingInt(count -> count[0]));
    for (int rank = 0; rank < rarestFirst.size(); rank++) {
      rarestFirst.get(rank)[0] = rank;
    }
    for (int[] set : sets) {
      Arrays.setAll(set, i -> requireNonNull(counts.get(set[i]))[0]);
      Arrays.sort(set);
    }
  }

  private static long pack(int rank, int set) {
    return ((long) rank << Integer.SIZE) | set;
  }

  private int prefixLength(int[] set) {
    return set.length - Math.max(1, (int) Math.ceil(threshold * set.length - SLACK)) + 1;
  }

  /** The later sets that are similar enough to this one. */
  public RoaringBitmap partners(int set) {
    RoaringBitmap partners = new RoaringBitmap();
    int[] own = sets[set];
    for (int i = 0; i < prefixLength(own); i++) {
      int at = Arrays.binarySearch(postings, pack(own[i], set)) + 1;
      for (; at < postings.length && postings[at] >>> Integer.SIZE == own[i]; at++) {
        if (areSimilar(own, i, sets[(int) postings[at]])) {
          partners.add((int) postings[at]);
        }
      }
    }
    return partners;
  }

  /**
   * Counts from {@code own[first]} on, which is all if that is the first member that they share.
   */
  private boolean areSimilar(int[] own, int first, int[] other) {
    int needed = (int) Math.ceil(threshold / (1 + threshold) * (own.length + other.length) - SLACK);
    int i = first;
    int j = 0;
    while (needed > 0 && needed <= own.length - i && needed <= other.length - j) {
      int order = Integer.compare(own[i], other[j]);
      needed -= order == 0 ? 1 : 0;
      i += order <= 0 ? 1 : 0;
      j += order >= 0 ? 1 : 0;
    }
    return needed <= 0;
  }
}
