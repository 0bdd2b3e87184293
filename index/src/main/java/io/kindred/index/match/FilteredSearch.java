package io.kindred.index.match;

import io.kindred.storage.graph.PackedGraph;
import org.jspecify.annotations.Nullable;

/**
 * Decides a hard pair, or counts its matches. It filters the candidates, and then runs a {@link
 * FailingSetSearch} again and again with more steps, each time in an order that the failures so far
 * suggest. For a pattern of several parts, {@link PartPacking} takes turns with it.
 *
 * <p>An answer is undecided if the effort runs out, or if the candidates do not fit their share of
 * the heap. Not thread-safe.
 */
final class FilteredSearch {
  /** Failing sets take the square of this in bits. */
  private static final int MOST_NODES = 4096;

  private static final int FIRST_STEPS = 1000;
  private static final long FIRST_STEPS_A_NODE = 100;

  private final boolean induced;
  private final Domains domains = new Domains();
  private final CandidateFilter filter;

  FilteredSearch(boolean induced) {
    this.induced = induced;
    filter = new CandidateFilter(induced, domains);
  }

  /** Fills {@code images} if it finds a match, and else leaves them alone. */
  Decision find(MatchPlan plan, PackedGraph host, Effort effort, int[] images) {
    Decision decision = filter(plan, host, effort);
    if (decision != Decision.YES) {
      return decision;
    }
    PartialMatch match = new PartialMatch(plan, host, domains, induced);
    FailingSetSearch search = new FailingSetSearch(match);
    PartPacking packing = plan.components > 1 ? new PartPacking(match, search) : null;
    for (long steps = FIRST_STEPS + FIRST_STEPS_A_NODE * plan.size; ; steps += steps / 2) {
      decision = search.find(effort.part(steps));
      if (decision == Decision.UNDECIDED && packing != null) {
        decision = packing.find(effort.part(steps));
      }
      if (decision == Decision.YES) {
        System.arraycopy(match.images, 0, images, 0, plan.size);
      }
      if (decision != Decision.UNDECIDED || !effort.spend(0) || domains.isFull()) {
        return decision;
      }
      if (steps > host.arcCount() / 4) {
        search.skipHostTwins();
      }
    }
  }

  /** Adds the matches to a tally: yes if those were all, or as many as it can count. */
  Decision count(MatchPlan plan, PackedGraph host, Effort effort, Matches matches) {
    Decision decision = filter(plan, host, effort);
    if (decision == Decision.YES) {
      decision =
          new FailingSetSearch(new PartialMatch(plan, host, domains, induced))
              .enumerate(effort, new Tally(plan, matches));
    }
    return decision == Decision.UNDECIDED ? decision : Decision.YES;
  }

  private Decision filter(MatchPlan plan, PackedGraph host, Effort effort) {
    if (plan.size > MOST_NODES || !domains.reset(plan.size, host.nodeCount())) {
      return Decision.UNDECIDED;
    }
    if (plan.checksAtoms) {
      host.loadAtoms();
    }
    return filter.run(plan, host, effort);
  }

  record Tally(MatchPlan plan, Matches matches) implements FailingSetSearch.Listener {
    @Override
    public boolean wantsImages() {
      return matches.wantsMappings();
    }

    @Override
    public boolean accept(int @Nullable [] images, long count) {
      matches.add(count);
      if (images != null) {
        matches.list(plan, images, count);
      }
      return matches.count() < Matches.MOST;
    }
  }
}
