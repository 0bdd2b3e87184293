package io.kindred.index.match;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A tally of the matches in one graph, with the first few mappings. A match is a mapping, so those
 * that differ by a symmetry of the pattern each count: benzene is in benzene 12 times.
 */
public final class Matches {
  /** Where counts stop: the last whole number that every reader of JSON holds exactly. */
  public static final long MOST = (1L << 53) - 1;

  private final int wanted;
  private final List<int[]> mappings = new ArrayList<>();
  private long count;

  /** With room for so many mappings. */
  public Matches(int wanted) {
    this.wanted = wanted;
  }

  /** At {@link #MOST}, there may be more. */
  public long count() {
    return count;
  }

  public List<int[]> mappings() {
    return mappings;
  }

  boolean wantsMappings() {
    return mappings.size() < wanted;
  }

  void add(long matches) {
    count = Math.min(MOST, count + matches);
  }

  static long times(long a, long b) {
    return b != 0 && a > MOST / b ? MOST : a * b;
  }

  /** Lists a match in each of so many orders of its twins, as far as there is room. */
  void list(MatchPlan plan, int[] images, long orders) {
    for (long order = 0; order < orders && wantsMappings(); order++) {
      int[] permuted = images.clone();
      // The digits of the order's number say which of its later twins each step swaps with.
      long digits = order;
      for (int step = 0; digits > 0; step++) {
        int choices = 0;
        for (int twin = step; twin >= 0; twin = plan.steps[twin].nextTwin) {
          choices++;
        }
        int chosen = step;
        for (long skipped = digits % choices; skipped > 0; skipped--) {
          chosen = plan.steps[chosen].nextTwin;
        }
        digits /= choices;
        int image = permuted[step];
        permuted[step] = permuted[chosen];
        permuted[chosen] = image;
      }
      mappings.add(plan.mapping(permuted));
    }
  }

  /** Rewrites the mappings from the one at {@code from} on. */
  void translate(int from, UnaryOperator<int[]> translation) {
    mappings.subList(Math.min(from, mappings.size()), mappings.size()).replaceAll(translation);
  }

  void clear() {
    count = 0;
    mappings.clear();
  }
}
