package io.kindred.index.match;

import io.kindred.storage.graph.CommonLabels;
import io.kindred.storage.graph.PackedGraph;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A pattern laid out as the steps of a search, one for each node. Reusable. */
final class MatchPlan {
  /** What the image of one pattern node must satisfy. */
  static final class Step {
    int node;
    int label;
    int degree;

    /** The earlier step along whose image's arcs to look, or -1 to try every node. */
    int parent;

    int parentCode;
    int parentMask;

    /** The range of {@link #links} that holds the node's other arcs to earlier steps. */
    int firstLink;

    int endLink;

    /** An earlier step with an interchangeable node, whose image must be lower; or -1. */
    int twin;

    /** The first step of those linked by {@link #twin}, and the one after this or -1. */
    int firstTwin;

    int nextTwin;

    int charge;
    int isotope;
    int hydrogens;
    boolean checksAtom;

    /** All arcs to earlier steps and to itself, which an induced match may not exceed. */
    int earlierArcs() {
      return (endLink - firstLink) / LINK_SIZE + (parent >= 0 ? 1 : 0);
    }

    boolean labelFits(PackedGraph host, int image) {
      return (label == host.label(image) || label == CommonLabels.NONE)
          && host.degree(image) >= degree;
    }

    boolean atomFits(PackedGraph host, int image) {
      return (charge == 0 || charge == host.charge(image))
          && (isotope == 0 || isotope == host.isotope(image))
          && hydrogens <= host.hydrogens(image);
    }
  }

  /** A link is an earlier step, the code of the arc from there, and the code's bits that count. */
  static final int LINK_SIZE = 3;

  private final MatchOrder matchOrder = new MatchOrder();
  private int[] order = {};
  private int[] stepOfNode = {};

  PackedGraph pattern = new PackedGraph();
  Step[] steps = {};
  int[] links = {};
  int size;
  int arcs;
  int components;
  boolean checksAtoms;

  /** Whether any arc of a host will do for any arc of the pattern. */
  boolean hasPlainArcs;

  @Nullable Demands demands;

  /**
   * Plans the search for a pattern.
   *
   * @param hydrogens the least number of hydrogens at each node, or null to demand none
   */
  void compile(PackedGraph pattern, int @Nullable [] hydrogens) {
    compile(pattern, hydrogens, null, null);
  }

  /**
   * Plans a search with further demands.
   *
   * @param frequencies how often each node can be placed, if known; the lowest goes first
   */
  void compile(PackedGraph pattern, int @Nullable [] frequencies, Demands demands) {
    compile(pattern, null, frequencies, demands);
  }

  int stepOf(int node) {
    return stepOfNode[node];
  }

  /** The first of the pattern's arcs at a step. */
  int firstArc(int step) {
    return pattern.firstArc(steps[step].node);
  }

  int endArc(int step) {
    return pattern.endArc(steps[step].node);
  }

  /** The step at the far end of an arc of the pattern. */
  int stepAlong(int arc) {
    return stepOfNode[pattern.neighbour(arc)];
  }

  /** Whether an arc at a step's image will do for an arc at the step. */
  boolean arcFits(int step, int arc, PackedGraph host, int image, int hostArc) {
    return (host.code(hostArc) & mask(arc)) == pattern.code(arc)
        && (demands == null || demands.joins(step, image, stepAlong(arc), host.neighbour(hostArc)));
  }

  /** The same for any arc from the image to another node. */
  boolean hasArc(int step, int arc, PackedGraph host, int image, int other) {
    return host.hasArc(image, other, pattern.code(arc), mask(arc))
        && (demands == null || demands.joins(step, image, stepAlong(arc), other));
  }

  private int mask(int arc) {
    return pattern.arcLabel(arc) == CommonLabels.NONE ? PackedGraph.DIRECTION_MASK : -1;
  }

  /** Whether the steps may be placed in any order. */
  boolean isLocal() {
    return demands == null || demands.isLocal();
  }

  /** Turns the image of each step into that of each pattern node. */
  int[] mapping(int[] images) {
    int[] mapping = new int[size];
    for (int step = 0; step < size; step++) {
      mapping[steps[step].node] = images[step];
    }
    return mapping;
  }

  private void compile(
      PackedGraph pattern,
      int @Nullable [] hydrogens,
      int @Nullable [] frequencies,
      @Nullable Demands demands) {
    this.pattern = pattern;
    this.demands = demands;
    hasPlainArcs = demands == null;
    size = pattern.nodeCount();
    arcs = pattern.arcCount();
    reserve();
    matchOrder.arrange(pattern, frequencies, order);
    for (int step = 0; step < size; step++) {
      stepOfNode[order[step]] = step;
    }
    pattern.loadAtoms();
    components = 0;
    checksAtoms = false;
    for (int index = 0; index < size; index++) {
      Step step = steps[index];
      step.node = order[index];
      step.label = pattern.label(step.node);
      step.degree = pattern.degree(step.node);
      step.charge = pattern.charge(step.node);
      step.isotope = pattern.isotope(step.node);
      step.hydrogens = hydrogens == null ? 0 : hydrogens[step.node];
      step.checksAtom = (step.charge | step.isotope | step.hydrogens) != 0;
      checksAtoms |= step.checksAtom;
      link(pattern, index);
      components += step.parent < 0 ? 1 : 0;
      step.twin = findTwin(pattern, index);
      step.firstTwin = step.twin < 0 ? index : steps[step.twin].firstTwin;
      step.nextTwin = -1;
      if (step.twin >= 0) {
        steps[step.twin].nextTwin = index;
      }
    }
  }

  private void link(PackedGraph pattern, int index) {
    Step step = steps[index];
    step.parent = -1;
    step.firstLink = index == 0 ? 0 : steps[index - 1].endLink;
    step.endLink = step.firstLink;
    for (int arc = pattern.firstArc(step.node); arc < pattern.endArc(step.node); arc++) {
      int other = stepOfNode[pattern.neighbour(arc)];
      if (other > index) {
        continue;
      }
      boolean reversed = pattern.isDirected() && other != index;
      int code = pattern.code(arc) ^ (reversed ? PackedGraph.DIRECTION_MASK : 0);
      int mask = mask(arc);
      hasPlainArcs &= code == 0;
      if (step.parent < 0 && other != index) {
        step.parent = other;
        step.parentCode = code;
        step.parentMask = mask;
      } else {
        links[step.endLink++] = other;
        links[step.endLink++] = code;
        links[step.endLink++] = mask;
      }
    }
  }

  private int findTwin(PackedGraph pattern, int index) {
    Step step = steps[index];
    for (int earlier = index - 1; earlier >= Math.max(0, index - Twins.LOOK_BACK); earlier--) {
      Step other = steps[earlier];
      if (other.nextTwin < 0
          && other.charge == step.charge
          && other.isotope == step.isotope
          && other.hydrogens == step.hydrogens
          && Twins.are(pattern, other.node, step.node)
          && (demands == null || demands.alike(other.node, step.node))) {
        return earlier;
      }
    }
    return -1;
  }

  private void reserve() {
    if (steps.length < size) {
      steps = new Step[PackedGraph.roomFor(size)];
      Arrays.setAll(steps, i -> new Step());
      order = new int[steps.length];
      stepOfNode = new int[steps.length];
    }
    if (links.length < LINK_SIZE * arcs) {
      links = new int[LINK_SIZE * PackedGraph.roomFor(arcs)];
    }
  }
}
