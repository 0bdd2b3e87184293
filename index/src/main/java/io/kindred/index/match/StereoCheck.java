package io.kindred.index.match;

import io.kindred.storage.graph.AtomDetail;
import io.kindred.storage.graph.CommonLabels;
import io.kindred.storage.graph.PackedGraph;
import io.kindred.storage.graph.Stereo;
import io.kindred.storage.graph.query.QueryPattern;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Tests the stereo of a match while it is made: each centre and double bond as soon as its ligands
 * are placed. The centres of a group of enhanced stereo may be flipped, but only all together. Not
 * thread-safe.
 */
final class StereoCheck {
  private static final int DOUBLE = CommonLabels.numberOf("2");

  /**
   * Whether the host may state nothing that the pattern does not, and must have the same groups.
   */
  private final boolean exact;

  private final int @Nullable [] allowed;
  private final List<List<Integer>> due = new ArrayList<>();
  private PackedGraph pattern = new PackedGraph();
  private PackedGraph host = new PackedGraph();
  private MatchPlan plan = new MatchPlan();
  private int[] images = {};
  private boolean lenient;
  private boolean metUnrecorded;

  private StereoCheck(boolean exact, int @Nullable [] allowed) {
    this.exact = exact;
    this.allowed = allowed;
  }

  /** What the pattern states must hold, in one of each node's allowed arrangements if given. */
  static StereoCheck stated(int @Nullable [] allowed) {
    return new StereoCheck(false, allowed);
  }

  /** Pattern and host must be one stereoisomer. */
  static StereoCheck exact() {
    return new StereoCheck(true, null);
  }

  /** Turns to a planned pattern, and to the view in which each host will be. */
  StereoCheck prepare(PackedGraph pattern, MatchPlan plan, PackedGraph host) {
    this.pattern = pattern;
    this.plan = plan;
    this.host = host;
    pattern.loadAtoms();
    due.clear();
    IntStream.range(0, plan.size).forEach(step -> due.add(new ArrayList<>(0)));
    for (int node = 0; node < plan.size; node++) {
      Stereo stereo = pattern.detail(node).stereo();
      if (stereo.isTetrahedral() || stereo.isDoubleBond()) {
        int partner = stereo.isDoubleBond() ? partner(node) : node;
        due.get(Math.max(lastStepAround(node), lastStepAround(partner))).add(node);
      }
    }
    return this;
  }

  private int lastStepAround(int node) {
    int last = plan.stepOf(node);
    for (int arc = pattern.firstArc(node); arc < pattern.endArc(node); arc++) {
      last = Math.max(last, plan.stepOf(pattern.neighbour(arc)));
    }
    return last;
  }

  /** The other end of the node's double bond; the node itself if a graph by hand lacks one. */
  private int partner(int node) {
    for (int arc = pattern.firstArc(node); arc < pattern.endArc(node); arc++) {
      int next = pattern.neighbour(arc);
      if (pattern.arcLabel(arc) == DOUBLE && pattern.detail(next).stereo().isDoubleBond()) {
        return next;
      }
    }
    return node;
  }

  /** Runs a search that asks this check. A "no" that rests on unrecorded stereo is none. */
  Decision decide(Supplier<Decision> search) {
    lenient = false;
    metUnrecorded = false;
    Decision decision = search.get();
    if (decision != Decision.NO || !metUnrecorded) {
      return decision;
    }
    lenient = true;
    decision = search.get();
    return decision == Decision.YES ? Decision.UNRECORDED : decision;
  }

  /** Runs a count that asks this check. One that met unrecorded stereo may be short. */
  Decision count(Supplier<Decision> search) {
    lenient = false;
    metUnrecorded = false;
    Decision decision = search.get();
    return decision == Decision.YES && metUnrecorded ? Decision.UNRECORDED : decision;
  }

  boolean admits(int step, int[] placed) {
    images = placed;
    host.loadAtoms();
    int own = plan.steps[step].node;
    if ((exact || allowed == null) && isUnrecorded(own)) {
      if (!lenient) {
        return false;
      }
    } else if (exact
        && (pattern.detail(own).stereo() == Stereo.NONE) != (found(own).stereo() == Stereo.NONE)) {
      return false;
    }
    for (int node : due.get(step)) {
      if (!(isUnrecorded(node) ? lenient : holds(node))) {
        return false;
      }
    }
    return step < plan.size - 1 || groupsAgree();
  }

  private boolean isUnrecorded(int node) {
    boolean unrecorded =
        found(node).stereo() == Stereo.UNRECORDED
            || pattern.detail(node).stereo() == Stereo.UNRECORDED;
    metUnrecorded |= unrecorded;
    return unrecorded;
  }

  private int image(int node) {
    return images[plan.stepOf(node)];
  }

  private AtomDetail found(int node) {
    return host.detail(image(node));
  }

  private boolean holds(int node) {
    int arrangement = arrangement(node);
    if (arrangement != QueryPattern.UNSPECIFIED && isGrouped(node)) {
      return true;
    }
    return (arrangement & (allowed == null ? QueryPattern.AS_WRITTEN : allowed[node])) != 0;
  }

  private boolean isGrouped(int node) {
    return pattern.detail(node).group() != 0 || found(node).group() != 0;
  }

  /** How the host has what the pattern states at the node. */
  private int arrangement(int node) {
    Stereo stated = pattern.detail(node).stereo();
    Stereo actual = found(node).stereo();
    boolean flip;
    if (stated.isTetrahedral() && actual.isTetrahedral()) {
      flip = Stereo.isOdd(ligandImages(node));
    } else if (stated.isDoubleBond() && actual.isDoubleBond()) {
      int partner = partner(node);
      flip = isSwapped(node, partner) != isSwapped(partner, node);
    } else {
      return QueryPattern.UNSPECIFIED;
    }
    return stated.flipped(flip) == actual ? QueryPattern.AS_WRITTEN : QueryPattern.FLIPPED;
  }

  /** The host's key for each ligand; one that the pattern leaves open takes the key left over. */
  private int[] ligandImages(int node) {
    List<Integer> left = keys(host, image(node));
    int[] keys = new int[4];
    int count = 0;
    for (int key : keys(pattern, node)) {
      if (key < Stereo.HYDROGEN && count < keys.length) {
        keys[count] = key < Stereo.TRITIUM ? image(key) : key;
        left.remove(Integer.valueOf(keys[count++]));
      }
    }
    for (int i = 0; count < keys.length; i++) {
      keys[count++] = i < left.size() ? left.get(i) : Stereo.LONE_PAIR;
    }
    return keys;
  }

  /** Whether the image of the node's first ligand is not the first at the node's image. */
  private boolean isSwapped(int node, int partner) {
    List<Integer> own = keys(pattern, node);
    List<Integer> theirs = keys(host, image(node));
    own.remove(Integer.valueOf(partner));
    theirs.remove(Integer.valueOf(image(partner)));
    return (own.get(0) < Stereo.TRITIUM ? image(own.get(0)) : own.get(0))
        != theirs.get(0).intValue();
  }

  /**
   * The keys of a node's ligands in order, and last that of a hydrogen whether it has one or not.
   */
  private static List<Integer> keys(PackedGraph graph, int node) {
    List<Integer> keys = new ArrayList<>(5);
    for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
      keys.add(graph.neighbour(arc));
    }
    if (graph.detail(node).tritium() > 0) {
      keys.add(Stereo.TRITIUM);
    }
    if (graph.detail(node).deuterium() > 0) {
      keys.add(Stereo.DEUTERIUM);
    }
    keys.add(Stereo.HYDROGEN);
    return keys;
  }

  /**
   * Whether whole groups can be flipped so that all centres agree. Each centre ties the flip of its
   * group in the pattern to that of its group in the host, and group 0 cannot flip.
   */
  private boolean groupsAgree() {
    Map<Integer, Integer> sides = new HashMap<>();
    Map<Integer, Integer> partners = new HashMap<>();
    for (int node = 0; node < plan.size; node++) {
      if (!pattern.detail(node).stereo().isTetrahedral()
          || !found(node).stereo().isTetrahedral()
          || !isGrouped(node)) {
        continue;
      }
      int own = pattern.detail(node).group();
      int theirs = -found(node).group();
      boolean paired =
          own != 0
              && theirs != 0
              && (own + theirs) % 2 == 0
              && partners.computeIfAbsent(own, unused -> theirs) == theirs
              && partners.computeIfAbsent(theirs, unused -> own) == own;
      int wanted = allowed == null ? QueryPattern.AS_WRITTEN : allowed[node];
      boolean fits = (arrangement(node) & wanted) != 0;
      if ((exact && !paired) || !tie(sides, own, theirs, !fits)) {
        return false;
      }
    }
    return true;
  }

  /** Each group has a side: twice the name of its class, plus 1 if it flips against that class. */
  private static boolean tie(Map<Integer, Integer> sides, int first, int second, boolean differ) {
    int one = sides.computeIfAbsent(first, group -> 2 * group) ^ (differ ? 1 : 0);
    int other = sides.computeIfAbsent(second, group -> 2 * group);
    if (one >> 1 == other >> 1) {
      return one == other;
    }
    sides.replaceAll((group, side) -> side >> 1 == other >> 1 ? one ^ side ^ other : side);
    return true;
  }
}
