package io.kindred.index.match;

import io.kindred.storage.graph.CommonLabels;
import io.kindred.storage.graph.PackedGraph;
import java.util.Arrays;

/**
 * Finds one match of a planned pattern in a host by backtracking: distinct host nodes for the
 * pattern's nodes, such that every pattern edge is there. An induced match allows no other edge
 * among those nodes, so a path of three nodes is in a triangle, but not induced.
 *
 * <p>Time is exponential in the pattern at worst, space linear. Not thread-safe.
 */
final class SubgraphSearch {
  private static final int STEPS_BETWEEN_CHECKS = 256;
  private static final int LABEL_SLOTS = 256;

  private final boolean induced;
  private final int[] spareLabels = new int[LABEL_SLOTS];
  private int[] images = {};
  private int[] cursors = {};
  private boolean[] used = {};

  /**
   * Of the host's twins, the earlier is used first. The first match in the order of the search
   * obeys that, so the rule may start at any time: once a pair has proved hard enough to repay it.
   */
  private int[] hostTwins = {};

  private boolean knowsHostTwins;
  private int root;

  SubgraphSearch(boolean induced) {
    this.induced = induced;
  }

  /** The host node of a step, after {@link Decision#YES}. */
  int image(int step) {
    return images[step];
  }

  /** The host node of each pattern node, after {@link Decision#YES}. */
  int[] mapping(MatchPlan plan) {
    int[] mapping = new int[plan.size];
    for (int step = 0; step < plan.size; step++) {
      mapping[plan.steps[step].node] = images[step];
    }
    return mapping;
  }

  Decision find(MatchPlan plan, PackedGraph host, Effort effort) {
    return find(plan, host, -1, effort);
  }

  /** With {@code root} as the image of the first step, unless that is -1. */
  Decision find(MatchPlan plan, PackedGraph host, int root, Effort effort) {
    if (root >= 0 && !labelFits(plan.steps[0], host, root)) {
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

  private Decision backtrack(MatchPlan plan, PackedGraph host, Effort effort) {
    int depth = 0;
    cursors[0] = Math.max(0, root);
    knowsHostTwins = false;
    for (int steps = 1; ; steps++) {
      if (steps % STEPS_BETWEEN_CHECKS == 0) {
        if (!effort.spend(STEPS_BETWEEN_CHECKS)) {
          return Decision.UNDECIDED;
        }
        if (!knowsHostTwins && !plan.checksAtoms && plan.demands == null) {
          Twins.findEarlier(host, hostTwins);
          knowsHostTwins = true;
        }
      }
      int node = nextImage(plan, depth, host);
      if (node >= 0) {
        if (++depth == plan.size) {
          return Decision.YES;
        }
        used[node] = true;
        int parent = plan.steps[depth].parent;
        cursors[depth] = parent < 0 ? 0 : host.firstArc(images[parent]);
      } else if (depth == 0) {
        return Decision.NO;
      } else {
        used[images[--depth]] = false;
      }
    }
  }

  /** The next host node that can take this step, or -1. */
  private int nextImage(MatchPlan plan, int depth, PackedGraph host) {
    MatchPlan.Step step = plan.steps[depth];
    if (step.parent < 0) {
      int end = depth == 0 && root >= 0 ? root + 1 : host.nodeCount();
      for (int node = cursors[depth]; node < end; node++) {
        if (fits(step, host, node) && agrees(plan, depth, host, node)) {
          cursors[depth] = node + 1;
          return node;
        }
      }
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
    return -1;
  }

  private boolean fits(MatchPlan.Step step, PackedGraph host, int node) {
    return labelFits(step, host, node) && !used[node];
  }

  private static boolean labelFits(MatchPlan.Step step, PackedGraph host, int node) {
    return (step.label == host.label(node) || step.label == CommonLabels.NONE)
        && host.degree(node) >= step.degree;
  }

  private boolean agrees(MatchPlan plan, int depth, PackedGraph host, int node) {
    MatchPlan.Step step = plan.steps[depth];
    if (step.twin >= 0 && node < images[step.twin]) {
      return false;
    }
    if (knowsHostTwins && hostTwins[node] >= 0 && !used[hostTwins[node]]) {
      return false;
    }
    int[] links = plan.links;
    for (int link = step.firstLink; link < step.endLink; link += MatchPlan.LINK_SIZE) {
      int from = links[link] == depth ? node : images[links[link]];
      if (!host.hasArc(from, node, links[link + 1], links[link + 2])) {
        return false;
      }
    }
    images[depth] = node;
    return (!step.checksAtom || atomAgrees(step, host, node))
        && (!induced || arcsIntoMatch(host, node) == step.earlierArcs())
        && (plan.demands == null || plan.demands.admits(depth, images));
  }

  private static boolean atomAgrees(MatchPlan.Step step, PackedGraph host, int node) {
    return (step.charge == 0 || step.charge == host.charge(node))
        && (step.isotope == 0 || step.isotope == host.isotope(node))
        && step.hydrogens <= host.hydrogens(node);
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
    Arrays.fill(spareLabels, 0);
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
      images = new int[2 * steps];
      cursors = new int[2 * steps];
    }
    if (used.length < hostNodes) {
      used = new boolean[2 * hostNodes];
      hostTwins = new int[used.length];
    }
    Arrays.fill(used, 0, hostNodes, false);
  }
}
