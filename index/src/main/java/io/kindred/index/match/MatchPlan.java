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

    int charge;
    int isotope;
    int hydrogens;
    boolean checksAtom;

    /** All arcs to earlier steps and to itself, which an induced match may not exceed. */
    int earlierArcs() {
      return (endLink - firstLink) / LINK_SIZE + (parent >= 0 ? 1 : 0);
    }
  }

  /** A link is an earlier step, the code of the arc from there, and the code's bits that count. */
  static final int LINK_SIZE = 3;

  private final MatchOrder matchOrder = new MatchOrder();
  private int[] order = {};
  private int[] stepOfNode = {};

  Step[] steps = {};
  int[] links = {};
  int size;
  int arcs;
  int components;
  boolean checksAtoms;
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

  private void compile(
      PackedGraph pattern,
      int @Nullable [] hydrogens,
      int @Nullable [] frequencies,
      @Nullable Demands demands) {
    this.demands = demands;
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
      int mask = pattern.arcLabel(arc) == CommonLabels.NONE ? PackedGraph.DIRECTION_MASK : -1;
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
      if (other.charge == step.charge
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
      steps = new Step[size + size / 2];
      Arrays.setAll(steps, i -> new Step());
      order = new int[steps.length];
      stepOfNode = new int[steps.length];
    }
    if (links.length < LINK_SIZE * arcs) {
      links = new int[2 * LINK_SIZE * arcs];
    }
  }
}
