package io.kindred.index.match;

import io.kindred.storage.graph.PackedGraph;
import java.util.BitSet;
import org.apache.lucene.util.ArrayUtil;

/**
 * Finds each step's candidates. A node must fit by itself, and must have an arc of its own for each
 * arc of the step, to a candidate of the step at the far end. This is GraphQL's filter, as in
 * "In-Memory Subgraph Matching: An In-depth Study". A round takes about the pattern's nodes times
 * the host's arcs at worst. Not thread-safe.
 */
final class CandidateFilter {
  /** Later rounds remove little, and a long path would need as many as it has nodes. */
  private static final int ROUNDS = 6;

  private final boolean induced;
  private final Domains domains;
  private final BitSet stale = new BitSet();
  private int[] kept = {};

  /** For each host node, which of one step's first 64 arcs lead to a step that it may take. */
  private long[] serves = {};

  /** For each of those arcs, what else the host's arc that it was given could serve. */
  private final long[] alternatives = new long[Long.SIZE];

  private long unserved;
  private long tried;

  CandidateFilter(boolean induced, Domains domains) {
    this.induced = induced;
    this.domains = domains;
  }

  /** Fills the empty domains: yes if every step has candidates, undecided if work or room ends. */
  Decision run(MatchPlan plan, PackedGraph host, Effort effort) {
    kept = ArrayUtil.growNoCopy(kept, host.nodeCount());
    serves = ArrayUtil.growNoCopy(serves, host.nodeCount());
    for (int step = 0; step < plan.size; step++) {
      int count = select(plan, step, host);
      if (!effort.spend(host.nodeCount() / 16 + count) || domains.isFull()) {
        return Decision.UNDECIDED;
      }
      if (count == 0) {
        return Decision.NO;
      }
      domains.set(step, kept, count);
    }
    stale.clear();
    stale.set(0, plan.size);
    for (int turn = 0; turn < ROUNDS * plan.size && !stale.isEmpty(); turn++) {
      int place = turn % plan.size;
      int step = turn / plan.size % 2 == 0 ? place : plan.size - 1 - place;
      if (stale.get(step) && !effort.spend(refine(plan, step, host) / 4)) {
        return Decision.UNDECIDED;
      }
      if (domains.size(step) == 0) {
        return Decision.NO;
      }
    }
    return Decision.YES;
  }

  private int select(MatchPlan plan, int index, PackedGraph host) {
    MatchPlan.Step step = plan.steps[index];
    int loops = plan.pattern.arcsBetween(step.node, step.node);
    int count = 0;
    for (int node = 0, nodes = host.nodeCount(); node < nodes; node++) {
      if (step.labelFits(host, node)
          && (!step.checksAtom || step.atomFits(host, node))
          && (loops == 0 || hasLoops(plan, index, host, node))
          && (!induced || host.arcsBetween(node, node) == loops)
          && (plan.demands == null || plan.demands.allows(index, node))) {
        kept[count++] = node;
      }
    }
    return count;
  }

  private static boolean hasLoops(MatchPlan plan, int step, PackedGraph host, int node) {
    for (int arc = plan.firstArc(step); arc < plan.endArc(step); arc++) {
      if (plan.stepAlong(arc) == step && !plan.hasArc(step, arc, host, node, node)) {
        return false;
      }
    }
    return true;
  }

  /** Drops the step's candidates whose arcs do not suffice, and returns the work that took. */
  private long refine(MatchPlan plan, int step, PackedGraph host) {
    int arcs = Math.min(Long.SIZE, plan.steps[step].degree);
    long work = toggleServes(plan, step, arcs);
    int count = 0;
    for (int place = domains.from(step); place < domains.to(step); place++) {
      int node = domains.at(place);
      work += host.degree(node);
      if (arcs == 0 || hasArcsFor(plan, step, arcs, host, node)) {
        kept[count++] = node;
      }
    }
    toggleServes(plan, step, arcs);
    stale.clear(step);
    if (count < domains.size(step)) {
      domains.keep(step, kept, count);
      for (int arc = plan.firstArc(step); arc < plan.endArc(step); arc++) {
        stale.set(plan.stepAlong(arc));
      }
    }
    return work;
  }

  private long toggleServes(MatchPlan plan, int step, int arcs) {
    long work = 0;
    for (int i = 0; i < arcs; i++) {
      int other = plan.stepAlong(plan.firstArc(step) + i);
      for (int place = domains.from(other), end = domains.to(other); place < end; place++) {
        serves[domains.at(place)] ^= 1L << i;
      }
      work += domains.size(other);
    }
    return work;
  }

  /** A bipartite matching, which takes the node's arcs one by one until the step's are served. */
  private boolean hasArcsFor(MatchPlan plan, int step, int arcs, PackedGraph host, int node) {
    unserved = -1L >>> (Long.SIZE - arcs);
    tried = 0;
    for (int arc = host.firstArc(node), end = host.endArc(node); arc < end; arc++) {
      long options = serves[host.neighbour(arc)];
      if (options == 0) {
        continue;
      }
      for (long left = plan.hasPlainArcs ? 0 : options; left != 0; left &= left - 1) {
        int own = plan.firstArc(step) + Long.numberOfTrailingZeros(left);
        options ^= plan.arcFits(step, own, host, node, arc) ? 0 : Long.lowestOneBit(left);
      }
      if (serve(options)) {
        if (unserved == 0) {
          return true;
        }
        tried = 0;
      }
    }
    return false;
  }

  private boolean serve(long options) {
    if ((options & unserved) != 0) {
      int arc = Long.numberOfTrailingZeros(options & unserved);
      unserved ^= 1L << arc;
      alternatives[arc] = options;
      return true;
    }
    while ((options & ~tried) != 0) {
      int arc = Long.numberOfTrailingZeros(options & ~tried);
      tried |= 1L << arc;
      if (serve(alternatives[arc])) {
        alternatives[arc] = options;
        return true;
      }
    }
    return false;
  }
}
