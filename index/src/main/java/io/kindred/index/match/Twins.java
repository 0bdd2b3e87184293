package io.kindred.index.match;

import static io.kindred.storage.SplitMix64.mix;

import io.kindred.storage.graph.PackedGraph;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Twins are nodes that can swap places without changing the graph, such as the fluorines of CF3 or
 * the members of a clique. A search needs to try only one of their orders.
 */
final class Twins {
  /** How many earlier nodes to look at for a twin. Missing one only costs time. */
  static final int LOOK_BACK = 24;

  private Twins() {}

  /** Fills {@code earlier} with each node's nearest earlier twin, or -1. */
  static void findEarlier(PackedGraph graph, int[] earlier) {
    for (int node = 0; node < graph.nodeCount(); node++) {
      int other = node - 1;
      int last = Math.max(0, node - LOOK_BACK);
      while (other >= last && !are(graph, other, node)) {
        other--;
      }
      earlier[node] = other >= last ? other : -1;
    }
  }

  /**
   * Each host node's nearest earlier twin, or -1. Only candidates count, which makes more twins:
   * two must be candidates of the same steps, and have the same arcs to other candidates.
   */
  static int[] amongCandidates(PackedGraph host, Domains domains, int steps) {
    long[] roles = new long[host.nodeCount()];
    for (int step = 0; step < steps; step++) {
      for (int place = domains.from(step); place < domains.to(step); place++) {
        roles[domains.at(place)] = mix(roles[domains.at(place)] + step + 1) | 1;
      }
    }
    int[] earlier = new int[host.nodeCount()];
    Arrays.fill(earlier, -1);
    Map<Long, Integer> lastByHash = new HashMap<>();
    for (int node = 0; node < earlier.length; node++) {
      if (roles[node] == 0) {
        continue;
      }
      long hash = roles[node];
      for (int arc = host.firstArc(node); arc < host.endArc(node); arc++) {
        int neighbour = host.neighbour(arc);
        boolean again = arc > host.firstArc(node) && host.neighbour(arc - 1) == neighbour;
        hash += roles[neighbour] == 0 || neighbour == node || again ? 0 : mix(~neighbour);
      }
      // Twins have the same neighbours, or are adjacent and do so once each counts itself.
      for (long key : new long[] {hash, hash + mix(~node)}) {
        Integer other = lastByHash.put(key, node);
        if (other != null
            && sameSteps(domains, steps, other, node)
            && hasArcsOf(host, other, node, roles)
            && hasArcsOf(host, node, other, roles)) {
          earlier[node] = other;
        }
      }
    }
    return earlier;
  }

  private static boolean sameSteps(Domains domains, int steps, int a, int b) {
    return IntStream.range(0, steps)
        .allMatch(step -> domains.contains(step, a) == domains.contains(step, b));
  }

  static boolean are(PackedGraph graph, int a, int b) {
    return graph.label(a) == graph.label(b)
        && graph.degree(a) == graph.degree(b)
        && hasArcsOf(graph, a, b, null);
  }

  /** Whether b has each arc of a, but for those to nodes whose role is given as 0. */
  private static boolean hasArcsOf(PackedGraph graph, int a, int b, long @Nullable [] roles) {
    for (int arc = graph.firstArc(a); arc < graph.endArc(a); arc++) {
      int neighbour = graph.neighbour(arc);
      int swapped = neighbour == a ? b : neighbour == b ? a : neighbour;
      if ((roles == null || roles[neighbour] != 0)
          && !graph.hasArc(b, swapped, graph.code(arc), -1)) {
        return false;
      }
    }
    return true;
  }
}
