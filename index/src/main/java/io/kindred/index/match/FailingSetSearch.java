package io.kindred.index.match;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Backtracks over a {@link PartialMatch}. The next step is the one with the fewest nodes left for
 * its part in earlier failures. Each dead end has a failing set, the placed steps that account for
 * it, and the search returns straight to the last of those. Not thread-safe.
 *
 * <p>A step is <em>loose</em> once it needs only a node of its own out of its domain. Loose steps
 * wait to the end, where they are placed or counted without a search.
 */
final class FailingSetSearch {
  /** Hears of all matches. Of those that differ only in the order of twins, it is shown one. */
  interface Listener {
    /** Whether it must be shown the matches, rather than told their number. */
    boolean wantsImages();

    /** Takes so many matches, and says whether the search should go on. */
    boolean accept(int @Nullable [] images, long matches);
  }

  private static final int NONE = -1;
  private static final float LEAF_PENALTY = 1e9f;

  private final PartialMatch match;
  private final MatchPlan plan;
  private final Domains domains;

  // By depth: the step, the next place in its domain, the state of the domains before it, the
  // orders of twins that each match stands for, and the failing sets of the nodes tried so far.
  private final int[] steps;
  private final int[] cursors;
  private final long[] marks;
  private final long[] orders;
  private final BitSet[] blamed;

  private final BitSet failing = new BitSet();
  private int @Nullable [] hostTwins;
  private @Nullable LooseSteps looseSteps;
  private boolean inPlanOrder;
  private int depth;

  FailingSetSearch(PartialMatch match) {
    this.match = match;
    plan = match.plan;
    domains = match.domains;
    steps = new int[plan.size];
    cursors = new int[plan.size];
    marks = new long[plan.size];
    orders = new long[plan.size + 1];
    blamed = new BitSet[plan.size];
    Arrays.setAll(blamed, unused -> new BitSet());
  }

  /** From now on, a search for one match does not try a node whose twin has just failed. */
  void skipHostTwins() {
    if (hostTwins == null && plan.demands == null) {
      match.restart(0, 0);
      hostTwins = Twins.amongCandidates(match.host, domains, plan.size);
    }
  }

  /** Looks for one match, which it leaves in the partial match. Later calls use what it learned. */
  Decision find(Effort effort) {
    inPlanOrder = !plan.isLocal();
    return run(0, plan.size, effort, null);
  }

  /** Goes through all matches: no when they are done, yes if the listener has had enough. */
  Decision enumerate(Effort effort, Listener listener) {
    inPlanOrder = !plan.isLocal();
    return run(0, plan.size, effort, listener);
  }

  /** The same for the steps of one component, and heeding only the local demands. */
  Decision enumerate(int from, int to, Effort effort, Listener listener) {
    inPlanOrder = false;
    return run(from, to, effort, listener);
  }

  private Decision run(int from, int to, Effort effort, @Nullable Listener listener) {
    if (!match.restart(from, to)) {
      return Decision.NO;
    }
    depth = 0;
    orders[0] = 1;
    while (true) {
      int step = choose(listener != null && listener.wantsImages());
      if (step == NONE && listener == null) {
        match.placeTheRest();
        return Decision.YES;
      }
      if (step == NONE && listener != null) {
        step = looseSteps().firstContested();
        if (step == NONE && !report(listener)) {
          return Decision.YES;
        }
      }
      if (step != NONE) {
        steps[depth] = step;
        cursors[depth] = domains.from(step);
        marks[depth] = domains.mark();
        orders[depth + 1] = Matches.times(orders[depth], match.openTwins(step));
        blamed[depth].clear();
      } else if (!retreat()) {
        return Decision.NO;
      }
      Decision advanced = advance(effort, listener == null ? hostTwins : null);
      if (advanced != Decision.YES) {
        return advanced;
      }
    }
  }

  private boolean report(Listener listener) {
    // What led to a match must not be jumped over.
    failing.set(0, plan.size);
    long matches = Matches.times(orders[depth], looseSteps().placings());
    return listener.accept(listener.wantsImages() ? match.images : null, matches);
  }

  private LooseSteps looseSteps() {
    if (looseSteps == null) {
      looseSteps = new LooseSteps(match);
    }
    return looseSteps;
  }

  private int choose(boolean evenLoose) {
    if (inPlanOrder) {
      return depth < plan.size ? depth : NONE;
    }
    int best = NONE;
    float least = Float.POSITIVE_INFINITY;
    for (int step = match.from(); step < match.to(); step++) {
      int open = match.openArcs(step);
      boolean loose = open == 0 && !match.induced;
      if (match.isPlaced(step) || (loose && !evenLoose)) {
        continue;
      }
      float score = domains.size(step) / (1 + open + match.failures[step]);
      if (loose || (plan.steps[step].degree <= 1 && !match.induced)) {
        score = (1 + score) * LEAF_PENALTY * (loose ? LEAF_PENALTY : 1);
      }
      if (score < least) {
        least = score;
        best = step;
      }
    }
    return best;
  }

  /** Places the current step, or an earlier one anew, and goes one deeper: no if none is left. */
  private Decision advance(Effort effort, int @Nullable [] twins) {
    while (true) {
      boolean mayGoOn = effort.spend(1 + match.work / 4);
      match.work = 0;
      if (!mayGoOn || domains.isFull()) {
        return Decision.UNDECIDED;
      }
      int step = steps[depth];
      failing.clear();
      if (cursors[depth] == domains.to(step)) {
        failing.or(blamed[depth]);
        domains.addCauses(step, failing);
      } else {
        int place = cursors[depth]++;
        int node = domains.at(place);
        if (!match.isFree(step, node, blamed[depth])
            || (twins != null && twinHasFailed(step, node, twins))
            || (inPlanOrder && !isAdmitted(step, node))) {
          continue;
        }
        depth++;
        if (match.place(step, place, failing)) {
          return Decision.YES;
        }
      }
      if (!retreat()) {
        return Decision.NO;
      }
    }
  }

  /** Lifts steps back to the last one in the failing set, and returns false if there is none. */
  private boolean retreat() {
    while (depth > 0) {
      depth--;
      match.lift(steps[depth], marks[depth]);
      if (failing.get(steps[depth])) {
        blamed[depth].or(failing);
        return true;
      }
    }
    return false;
  }

  private boolean twinHasFailed(int step, int node, int[] twins) {
    int twin = twins[node];
    while (twin >= 0 && match.isUsed(twin)) {
      twin = twins[twin];
    }
    return twin >= 0 && domains.contains(step, twin);
  }

  private boolean isAdmitted(int step, int node) {
    match.images[step] = node;
    boolean admitted = plan.demands == null || plan.demands.admits(step, match.images);
    match.images[step] = -1;
    if (!admitted) {
      blamed[depth].set(0, step);
    }
    return admitted;
  }
}
