package io.kindred.index.match;

import io.kindred.storage.graph.CommonLabels;
import io.kindred.storage.graph.PackedGraph;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds one match of a planned pattern in a host by backtracking: distinct host nodes for the
 * pattern's nodes, such that every pattern edge is there. An induced match allows no other edge
 * among those nodes, so a path of three nodes is in a triangle, but not induced.
 *
 * <p>Most pairs are decided within a few steps in the plan's order, which needs no preparation. A
 * pair that has used up about as much as preparing would cost goes to {@link FilteredSearch}. Time
 * is exponential in the pattern at worst. Not thread-safe.
 */
final class SubgraphSearch {
  private static final int STEPS_BETWEEN_CHECKS = 256;
  private static final int LEAST_PLAIN_STEPS = 3000;
  private static final int LABEL_SLOTS = 256;

  private final boolean induced;
  private final int[] spareLabels = new int[LABEL_SLOTS];
  private int[] images = {};
  private int[] cursors = {};
  private boolean[] used = {};
  private @Nullable FilteredSearch filtered;
  private int root;

  SubgraphSearch(boolean induced) {
    this.induced = induced;
  }

  /** The host node of each pattern node, after {@link Decision#YES}. */
  int[] mapping(MatchPlan plan) {
    return plan.mapping(images);
  }

  Decision find(MatchPlan plan, PackedGraph host, Effort effort) {
    return find(plan, host, -1, effort);
  }

  /** With {@code root} as the image of the first step, unless that is -1. */
  Decision find(MatchPlan plan, PackedGraph host, int root, Effort effort) {
    if (root >= 0 && !plan.steps[0].labelFits(host, root)) {
      return Decision.NO;
    }
    this.root = root;
    if (plan.size > host.nodeCount() || plan.arcs > host.arcCount()) {
      return Decision.NO;
    }
    if (plan.size == 0) {
      return Decision.YES;
    }
    // Loose parts would be tried in every order before a missing label came to light.
    if (plan.components > 1 && !hasEnoughLabels(plan, host)) {
      return Decision.NO;
    }
    if (plan.checksAtoms) {
      host.loadAtoms();
    }
    reserve(plan.size, host.nodeCount());
    return backtrack(plan, host, effort);
  }

  /** Adds the matches to a tally: yes if those were all, even if there were none. */
  Decision count(MatchPlan plan, PackedGraph host, Effort effort, Matches matches) {
    return filtered().count(plan, host, effort, matches);
  }

  private FilteredSearch filtered() {
    if (filtered == null) {
      filtered = new FilteredSearch(induced);
    }
    return filtered;
  }

  private Decision backtrack(MatchPlan plan, PackedGraph host, Effort effort) {
    int depth = 0;
    cursors[0] = Math.max(0, root);
    long plainSteps = root >= 0 ? Long.MAX_VALUE : plainSteps(plan, host);
    for (int steps = 0; ; ) {
      if (steps >= STEPS_BETWEEN_CHECKS) {
        if (!effort.spend(steps)) {
          return Decision.UNDECIDED;
        }
        plainSteps -= steps;
        steps = 0;
        if (plainSteps < 0) {
          if (isItself(plan, host)) {
            return Decision.YES;
          }
          Decision decision = filtered().find(plan, host, effort, images);
          if (decision != Decision.UNDECIDED || !effort.spend(0)) {
            return decision;
          }
          plainSteps = Long.MAX_VALUE; // It lacked room, and this search needs none.
        }
      }
      int cursor = cursors[depth];
      int node = nextImage(plan, depth, host);
      steps += 1 + ((cursors[depth] - cursor) >> 3);
      if (node >= 0) {
        if (++depth == plan.size) {
          return Decision.YES;
        }
        used[node] = true;
        cursors[depth] = firstCursor(plan.steps[depth], host);
      } else if (depth == 0) {
        return Decision.NO;
      } else {
        used[images[--depth]] = false;
      }
    }
  }

  /** About what filtering costs; a pattern with very many nodes shows sooner that it is hard. */
  private static long plainSteps(MatchPlan plan, PackedGraph host) {
    return LEAST_PLAIN_STEPS + (long) Math.min(plan.size, Long.SIZE) * host.nodeCount() / 16;
  }

  /** A stored graph that is its own query is a hit, however hard a search for it would be. */
  private boolean isItself(MatchPlan plan, PackedGraph host) {
    if (plan.size != host.nodeCount() || plan.arcs != host.arcCount()) {
      return false;
    }
    int[] same = new int[plan.size];
    for (int index = 0; index < plan.size; index++) {
      MatchPlan.Step step = plan.steps[index];
      same[index] = step.node;
      boolean fits =
          step.labelFits(host, step.node)
              && (!step.checksAtom || step.atomFits(host, step.node))
              && (plan.demands == null || plan.demands.admits(index, same));
      for (int arc = plan.firstArc(index); fits && arc < plan.endArc(index); arc++) {
        fits = plan.hasArc(index, arc, host, step.node, plan.pattern.neighbour(arc));
      }
      if (!fits) {
        return false;
      }
    }
    System.arraycopy(same, 0, images, 0, plan.size);
    return true;
  }

  /** Twins take their nodes in rising order. */
  private int firstCursor(MatchPlan.Step step, PackedGraph host) {
    if (step.twin < 0) {
      return step.parent < 0 ? 0 : host.firstArc(images[step.parent]);
    }
    int least = images[step.twin];
    return step.parent < 0 ? least : host.seekArc(images[step.parent], least);
  }

  /** The next host node that can take this step, or -1. */
  private int nextImage(MatchPlan plan, int depth, PackedGraph host) {
    MatchPlan.Step step = plan.steps[depth];
    if (step.parent < 0) {
      int end = depth == 0 && root >= 0 ? root + 1 : host.nodeCount();
      int label = step.label;
      for (int node = cursors[depth]; node < end; node++) {
        while (label != CommonLabels.NONE && node < end - 1 && host.label(node) != label) {
          node++;
        }
        if (fits(step, host, node) && agrees(plan, depth, host, node)) {
          cursors[depth] = node + 1;
          return node;
        }
      }
      cursors[depth] = end;
      return -1;
    }
    int end = host.endArc(images[step.parent]);
    for (int arc = cursors[depth]; arc < end; arc++) {
      int node = host.neighbour(arc);
      if ((host.code(arc) & step.parentMask) == step.parentCode
          && fits(step, host, node)
          && agrees(plan, depth, host, node)) {
        do {
          arc++; // Parallel arcs would offer the same node again.
        } while (arc < end && host.neighbour(arc) == node);
        cursors[depth] = arc;
        return node;
      }
    }
    cursors[depth] = end;
    return -1;
  }

  private boolean fits(MatchPlan.Step step, PackedGraph host, int node) {
    return step.labelFits(host, node) && !used[node];
  }

  private boolean agrees(MatchPlan plan, int depth, PackedGraph host, int node) {
    MatchPlan.Step step = plan.steps[depth];
    int[] links = plan.links;
    for (int link = step.firstLink; link < step.endLink; link += MatchPlan.LINK_SIZE) {
      int from = links[link] == depth ? node : images[links[link]];
      if (!host.hasArc(from, node, links[link + 1], links[link + 2])) {
        return false;
      }
    }
    images[depth] = node;
    return (!step.checksAtom || step.atomFits(host, node))
        && (!induced || arcsIntoMatch(host, node) == step.earlierArcs())
        && (plan.demands == null || plan.demands.admits(depth, images));
  }

  private int arcsIntoMatch(PackedGraph host, int node) {
    int count = 0;
    for (int arc = host.firstArc(node); arc < host.endArc(node); arc++) {
      int neighbour = host.neighbour(arc);
      count += used[neighbour] || neighbour == node ? 1 : 0;
    }
    return count;
  }

  private boolean hasEnoughLabels(MatchPlan plan, PackedGraph host) {
    // Only the pattern's labels are read, so the other counts may run on.
    for (int step = 0; step < plan.size; step++) {
      spareLabels[plan.steps[step].label % LABEL_SLOTS] = 0;
    }
    for (int node = 0; node < host.nodeCount(); node++) {
      spareLabels[host.label(node) % LABEL_SLOTS]++;
    }
    for (int step = 0; step < plan.size; step++) {
      int label = plan.steps[step].label;
      if (label != CommonLabels.NONE && --spareLabels[label % LABEL_SLOTS] < 0) {
        return false;
      }
    }
    return true;
  }

  private void reserve(int steps, int hostNodes) {
    if (images.length < steps) {
      images = new int[PackedGraph.roomFor(steps)];
      cursors = new int[PackedGraph.roomFor(steps)];
    }
    if (used.length < hostNodes) {
      used = new boolean[PackedGraph.roomFor(hostNodes)];
    }
    Arrays.fill(used, 0, hostNodes, false);
  }
}
