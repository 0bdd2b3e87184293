package io.kindred.index.match;

import io.kindred.storage.graph.LabelLists;
import io.kindred.storage.graph.PackedGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Compares labels in a pair of graphs where equal numbers do not settle it. A list matches a label
 * with which it shares a member, and each of a multigraph's parallel edges needs an edge of its
 * own. The pattern is planned without such labels, and they are demanded here.
 */
final class LooseLabels implements Demands {
  private final MatchPlan plan;
  private final Side pattern;
  private final Side host;
  private final boolean ofNodes;
  private final boolean ofEdges;

  /** A graph with the members of each node's and arc's label; none for the empty label. */
  private static final class Side {
    final PackedGraph graph;
    final List<Set<String>> nodes = new ArrayList<>();
    final List<Set<String>> arcs = new ArrayList<>();

    Side(PackedGraph graph, boolean ofNodes, boolean ofEdges) {
      this.graph = graph;
      Map<Integer, Set<String>> known = new HashMap<>();
      Function<Integer, Set<String>> members =
          label ->
              graph.labelText(label).isEmpty()
                  ? Set.of()
                  : Set.copyOf(LabelLists.members(graph.labelText(label)));
      for (int node = 0; ofNodes && node < graph.nodeCount(); node++) {
        nodes.add(known.computeIfAbsent(graph.label(node), members));
      }
      for (int arc = 0; ofEdges && arc < graph.arcCount(); arc++) {
        arcs.add(known.computeIfAbsent(graph.arcLabel(arc), members));
      }
    }
  }

  private LooseLabels(MatchPlan plan, PackedGraph pattern, PackedGraph host) {
    this.plan = plan;
    ofNodes = pattern.hasLooseNodeLabels() || host.hasLooseNodeLabels();
    ofEdges = pattern.hasLooseEdgeLabels() || host.hasLooseEdgeLabels();
    this.pattern = new Side(pattern, ofNodes, ofEdges);
    this.host = new Side(host, ofNodes, ofEdges);
  }

  static boolean areIn(PackedGraph graph) {
    return graph.hasLooseNodeLabels() || graph.hasLooseEdgeLabels();
  }

  /** Plans the search for two freshly loaded graphs, both of which it changes. Returns the host. */
  static PackedGraph compile(MatchPlan plan, PackedGraph pattern, PackedGraph host) {
    if (pattern.isDirected() != host.isDirected()) {
      pattern.dropDirection();
      host.dropDirection();
    }
    LooseLabels labels = new LooseLabels(plan, pattern, host);
    host.adoptLabelsOf(pattern);
    plan.compile(pattern.dropLabels(labels.ofNodes, labels.ofEdges), labels.frequencies(), labels);
    return host;
  }

  /** How many of the host's nodes each of the pattern's could take. */
  private int @Nullable [] frequencies() {
    if (!ofNodes) {
      return null;
    }
    Map<String, Integer> counts = new HashMap<>();
    host.nodes.forEach(members -> members.forEach(member -> counts.merge(member, 1, Integer::sum)));
    return pattern.nodes.stream()
        .mapToInt(
            own ->
                own.isEmpty()
                    ? host.nodes.size()
                    : own.stream().mapToInt(m -> counts.getOrDefault(m, 0)).sum())
        .toArray();
  }

  private static boolean matches(Set<String> own, Set<String> other) {
    return own.isEmpty() || !Collections.disjoint(own, other);
  }

  @Override
  public boolean allows(int step, int image) {
    return (!ofNodes || matches(pattern.nodes.get(plan.steps[step].node), host.nodes.get(image)))
        && joins(step, image, step, image);
  }

  /** Pairs the arcs between two nodes with those between their images, by augmenting paths. */
  @Override
  public boolean joins(int step, int image, int other, int otherImage) {
    if (!ofEdges) {
      return true;
    }
    int node = plan.steps[step].node;
    int first = pattern.graph.seekArc(node, plan.steps[other].node);
    int end = pattern.graph.seekArc(node, plan.steps[other].node + 1);
    if (first == end) {
      return true;
    }
    int offered = host.graph.seekArc(image, otherImage);
    int[] takers = new int[host.graph.seekArc(image, otherImage + 1) - offered];
    Arrays.fill(takers, -1);
    for (int arc = first; arc < end; arc++) {
      if (!place(arc, offered, takers, new boolean[takers.length])) {
        return false;
      }
    }
    return true;
  }

  private boolean place(int arc, int offered, int[] takers, boolean[] tried) {
    for (int i = 0; i < takers.length; i++) {
      if (takers[i] < 0 && serves(offered + i, arc)) {
        takers[i] = arc;
        return true;
      }
    }
    for (int i = 0; i < takers.length; i++) {
      if (!tried[i] && serves(offered + i, arc) && !areAlike(takers[i], arc)) {
        tried[i] = true;
        if (place(takers[i], offered, takers, tried)) {
          takers[i] = arc;
          return true;
        }
      }
    }
    return false;
  }

  private boolean serves(int hostArc, int arc) {
    return (host.graph.code(hostArc) & PackedGraph.DIRECTION_MASK) == pattern.graph.code(arc)
        && matches(pattern.arcs.get(arc), host.arcs.get(hostArc));
  }

  /** Putting one of two such arcs in the other's place gains nothing. */
  private boolean areAlike(int arc, int other) {
    return pattern.arcs.get(arc).equals(pattern.arcs.get(other));
  }

  @Override
  public boolean admits(int step, int[] images) {
    for (int arc = plan.firstArc(step); ofEdges && arc < plan.endArc(step); arc++) {
      int other = plan.stepAlong(arc);
      boolean repeats = arc > plan.firstArc(step) && plan.stepAlong(arc - 1) == other;
      if (other < step && !repeats && !joins(step, images[step], other, images[other])) {
        return false;
      }
    }
    return allows(step, images[step]);
  }

  @Override
  public boolean alike(int node, int other) {
    return !ofEdges && pattern.nodes.get(node).equals(pattern.nodes.get(other));
  }

  @Override
  public boolean isLocal() {
    return true;
  }
}
