package io.kindred.index.match;

import io.kindred.storage.graph.PackedGraph;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The images of some steps of a plan, placed in any order, and what they leave to the other steps.
 * A placing that fails names the steps to blame. Not thread-safe.
 */
final class PartialMatch {
  final MatchPlan plan;
  final PackedGraph host;
  final Domains domains;
  final boolean induced;

  /** Each step's host node, or -1. */
  final int[] images;

  /** How often each step had a part in a failure. */
  final float[] failures;

  /** The nodes looked at, for the caller to pay and clear. */
  long work;

  /** In an induced match, larger domains are not narrowed ahead, but checked node by node. */
  int smallDomain = 64;

  private final DistinctImages distinct;
  private final int[] openArcs;
  private final int[] owners;
  private final long start;
  private int from;
  private int to;

  PartialMatch(MatchPlan plan, PackedGraph host, Domains domains, boolean induced) {
    this.plan = plan;
    this.host = host;
    this.domains = domains;
    this.induced = induced;
    images = new int[plan.size];
    failures = new float[plan.size];
    openArcs = new int[plan.size];
    owners = new int[host.nodeCount()];
    distinct = new DistinctImages(domains, plan.size, host.nodeCount());
    start = domains.mark();
  }

  /** Starts afresh on the steps of some components; false if they have too few candidates. */
  boolean restart(int fromStep, int toStep) {
    from = fromStep;
    to = toStep;
    domains.undo(start);
    distinct.clear();
    Arrays.fill(owners, -1);
    Arrays.fill(images, -1);
    for (int step = from; step < to; step++) {
      int node = plan.steps[step].node;
      openArcs[step] = plan.steps[step].degree - plan.pattern.arcsBetween(node, node);
    }
    work += host.nodeCount() / 8;
    return distinct.repair(from, to);
  }

  int from() {
    return from;
  }

  int to() {
    return to;
  }

  boolean isPlaced(int step) {
    return images[step] >= 0;
  }

  boolean isUsed(int node) {
    return owners[node] >= 0;
  }

  /** The number of the step's arcs to other steps that are not placed. */
  int openArcs(int step) {
    return openArcs[step];
  }

  /** The number of unplaced steps among a step and its twins. */
  int openTwins(int step) {
    int count = 0;
    for (int twin = plan.steps[step].firstTwin; twin >= 0; twin = plan.steps[twin].nextTwin) {
      count += isOpen(twin) ? 1 : 0;
    }
    return count;
  }

  private boolean isOpen(int step) {
    return step >= from && step < to && images[step] < 0;
  }

  /** Completes a match whose unplaced steps need nothing but nodes of their own. */
  void placeTheRest() {
    for (int step = from; step < to; step++) {
      images[step] = distinct.image(step);
    }
  }

  /** Whether the node is free for the step; if not, adds a step to blame. */
  boolean isFree(int step, int node, BitSet blamed) {
    if (owners[node] >= 0) {
      blamed.set(owners[node]);
      return false;
    }
    work += induced ? host.degree(node) : 0;
    for (int arc = host.firstArc(node); induced && arc < host.endArc(node); arc++) {
      int owner = owners[host.neighbour(arc)];
      if (owner >= 0
          && host.arcsBetween(node, host.neighbour(arc))
              != plan.pattern.arcsBetween(plan.steps[step].node, plan.steps[owner].node)) {
        blamed.set(owner);
        return false;
      }
    }
    return true;
  }

  /**
   * Gives a step the free node at a place of its domain, and narrows the others. If that leaves no
   * match, it adds the steps to blame and returns false. Either way {@link #lift} undoes it.
   */
  boolean place(int step, int place, BitSet blamed) {
    int node = domains.at(place);
    images[step] = node;
    owners[node] = step;
    countOpenArcs(step, -1);
    domains.fix(step, place);
    distinct.review(step);
    work += to - from;
    if (narrow(step, node, blamed)) {
      if (distinct.repair(from, to)) {
        return true;
      }
      distinct.blame(blamed, failures);
    }
    failures[step]++;
    return false;
  }

  private boolean narrow(int step, int node, BitSet blamed) {
    for (int arc = plan.firstArc(step); arc < plan.endArc(step); arc++) {
      int other = plan.stepAlong(arc);
      if (isOpen(other)) {
        work += domains.keepAdjacent(plan, arc, step, host, node);
        if (!survives(other, blamed)) {
          return false;
        }
      }
    }
    // Twins take their nodes in rising order, and the other orders are implied.
    for (int twin = plan.steps[step].firstTwin; twin >= 0; twin = plan.steps[twin].nextTwin) {
      if (isOpen(twin)) {
        domains.keepAbove(twin, step, node);
        if (!survives(twin, blamed)) {
          return false;
        }
      }
    }
    for (int other = from; induced && other < to; other++) {
      if (isOpen(other)
          && domains.size(other) <= smallDomain
          && plan.pattern.arcsBetween(plan.steps[step].node, plan.steps[other].node) == 0) {
        work += domains.size(other);
        domains.keepApart(other, step, host, node);
        if (!survives(other, blamed)) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean survives(int step, BitSet blamed) {
    if (domains.size(step) == 0) {
      domains.addCauses(step, blamed);
      failures[step]++;
      return false;
    }
    distinct.review(step);
    return true;
  }

  /** Takes back the last placing, which came after this mark of the domains. */
  void lift(int step, long mark) {
    domains.undo(mark);
    owners[images[step]] = -1;
    images[step] = -1;
    countOpenArcs(step, 1);
  }

  private void countOpenArcs(int step, int change) {
    for (int arc = plan.firstArc(step); arc < plan.endArc(step); arc++) {
      int other = plan.stepAlong(arc);
      openArcs[other] += other == step ? 0 : change;
    }
  }
}
