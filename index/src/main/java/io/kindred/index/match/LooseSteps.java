package io.kindred.index.match;

/**
 * Counts the ways to complete a partial match whose other steps need only nodes of their own. Twins
 * share a domain, and where no other steps share a node, the count is a product. So a star is
 * counted at each centre without going through its leaves.
 */
final class LooseSteps {
  private final PartialMatch match;

  /** For each host node, the last visit in which a step claimed it. */
  private final long[] claimed;

  /** For each first twin, the last visit that dealt with its twins. */
  private final long[] done;

  private long visit;
  private long placings;

  LooseSteps(PartialMatch match) {
    this.match = match;
    claimed = new long[match.host.nodeCount()];
    done = new long[match.plan.size];
  }

  /** A step that competes with one that is not its twin, and must be searched; or -1. */
  int firstContested() {
    Domains domains = match.domains;
    visit++;
    placings = 1;
    for (int step = match.from(); step < match.to(); step++) {
      int firstTwin = match.plan.steps[step].firstTwin;
      if (match.isPlaced(step) || done[firstTwin] == visit) {
        continue;
      }
      done[firstTwin] = visit;
      match.work += domains.size(step);
      int free = 0;
      for (int place = domains.from(step); place < domains.to(step); place++) {
        int node = domains.at(place);
        if (claimed[node] == visit) {
          return step;
        }
        if (!match.isUsed(node)) {
          claimed[node] = visit;
          free++;
        }
      }
      for (int twins = match.openTwins(step); twins > 0; twins--) {
        placings = Matches.times(placings, free--);
      }
    }
    return -1;
  }

  /** The number of ways, after {@link #firstContested} has found none. */
  long placings() {
    return placings;
  }
}
