package io.kindred.index.match;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Keeps a host node of its own for every step, out of the step's domain: a bipartite matching. It
 * fails as soon as some steps have fewer nodes among them than they need, where backtracking would
 * try every order first. Domains only grow on the way back, so it needs no undoing.
 */
final class DistinctImages {
  private final Domains domains;
  private final int[] images;
  private final int[] holders;
  private final int[] queue;

  /** For each step that the last path search reached, the step that wants its node; or -1. */
  private final int[] wantedBy;

  private int reached;

  DistinctImages(Domains domains, int steps, int hostNodes) {
    this.domains = domains;
    images = new int[steps];
    queue = new int[steps];
    wantedBy = new int[steps];
    holders = new int[hostNodes];
    Arrays.fill(wantedBy, -1);
  }

  void clear() {
    Arrays.fill(images, -1);
    Arrays.fill(holders, -1);
  }

  int image(int step) {
    return images[step];
  }

  /** Takes a step's node away if its domain has lost it. */
  void review(int step) {
    if (images[step] >= 0 && !domains.contains(step, images[step])) {
      holders[images[step]] = -1;
      images[step] = -1;
    }
  }

  /** Finds nodes for the steps of a range that lack one, or returns false. */
  boolean repair(int from, int to) {
    for (int step = from; step < to; step++) {
      if (images[step] < 0 && !augment(step)) {
        return false;
      }
    }
    return true;
  }

  /** After a failed repair, adds its causes, and shares one failure among the crowded steps. */
  void blame(BitSet causes, float[] failures) {
    for (int i = 0; i < reached; i++) {
      domains.addCauses(queue[i], causes);
      failures[queue[i]] += 1f / reached;
    }
  }

  private boolean augment(int start) {
    while (reached > 0) {
      wantedBy[queue[--reached]] = -1;
    }
    wantedBy[start] = start;
    queue[reached++] = start;
    for (int next = 0; next < reached; next++) {
      int step = queue[next];
      for (int place = domains.from(step); place < domains.to(step); place++) {
        int holder = holders[domains.at(place)];
        if (holder < 0) {
          handOn(step, domains.at(place));
          return true;
        }
        if (wantedBy[holder] < 0) {
          wantedBy[holder] = step;
          queue[reached++] = holder;
        }
      }
    }
    return false;
  }

  private void handOn(int last, int free) {
    for (int step = last, node = free; node >= 0; step = wantedBy[step]) {
      int released = images[step];
      images[step] = node;
      holders[node] = step;
      node = released;
    }
  }
}
