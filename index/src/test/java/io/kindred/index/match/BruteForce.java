package io.kindred.index.match;

import io.kindred.index.EditCosts;
import io.kindred.index.EditCosts.Operation;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.LabelLists;
import io.kindred.storage.graph.Multigraphs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The definitions of containment and edit distance, tried on every node mapping. */
final class BruteForce {
  private BruteForce() {}

  static boolean contains(Graph host, Graph pattern, boolean induced) {
    return new Containment(host, pattern, induced).extend(new int[pattern.nodeCount()], 0);
  }

  /** Every match, as the host's node for each of the pattern's. */
  static Set<List<Integer>> matches(Graph host, Graph pattern, boolean induced) {
    Set<List<Integer>> matches = new HashSet<>();
    new Containment(host, pattern, induced).collect(new int[pattern.nodeCount()], 0, matches);
    return matches;
  }

  static boolean isMatch(Graph host, Graph pattern, int[] mapping, boolean induced) {
    Containment containment = new Containment(host, pattern, induced);
    return IntStream.range(0, mapping.length).allMatch(node -> containment.holdsAt(mapping, node));
  }

  private static final class Containment {
    private final Graph host;
    private final Graph pattern;

    /**
     * Whether the edges from one pattern node to another are there from one host node to another.
     */
    private final boolean[][][][] agrees;

    Containment(Graph host, Graph pattern, boolean induced) {
      this.host = host;
      this.pattern = pattern;
      boolean directed = host.isDirected() && pattern.isDirected();
      int small = pattern.nodeCount();
      int large = host.nodeCount();
      List<List<String>> hostLabels =
          IntStream.range(0, large * large)
              .mapToObj(i -> labels(host, i / large, i % large, directed))
              .toList();
      agrees = new boolean[small][small][large][large];
      for (int i = 0; i < small * small; i++) {
        List<String> wanted = labels(pattern, i / small, i % small, directed);
        for (int j = 0; j < large * large; j++) {
          List<String> present = hostLabels.get(j);
          boolean found = eachHasItsOwn(wanted, present);
          agrees[i / small][i % small][j / large][j % large] =
              found && (!induced || wanted.size() == present.size());
        }
      }
    }

    boolean extend(int[] mapping, int node) {
      if (node == mapping.length) {
        return true;
      }
      for (mapping[node] = 0; mapping[node] < host.nodeCount(); mapping[node]++) {
        if (holdsAt(mapping, node) && extend(mapping, node + 1)) {
          return true;
        }
      }
      return false;
    }

    void collect(int[] mapping, int node, Set<List<Integer>> matches) {
      if (node == mapping.length) {
        matches.add(Arrays.stream(mapping).boxed().toList());
        return;
      }
      for (mapping[node] = 0; mapping[node] < host.nodeCount(); mapping[node]++) {
        if (holdsAt(mapping, node)) {
          collect(mapping, node + 1, matches);
        }
      }
    }

    boolean holdsAt(int[] mapping, int node) {
      int image = mapping[node];
      for (int other = 0; other <= node; other++) {
        if ((other < node && mapping[other] == image)
            || !agrees[node][other][image][mapping[other]]
            || !agrees[other][node][mapping[other]][image]) {
          return false;
        }
      }
      String label = pattern.nodeLabel(node);
      return fits(label, host.nodeLabel(image));
    }
  }

  private static boolean fits(String wanted, String present) {
    return wanted.isEmpty()
        || !Collections.disjoint(LabelLists.members(wanted), LabelLists.members(present));
  }

  private static boolean eachHasItsOwn(List<String> wanted, List<String> present) {
    for (int i = 0;
        i < present.size() && !wanted.isEmpty() && wanted.size() <= present.size();
        i++) {
      List<String> others = new ArrayList<>(present);
      if (present.indexOf(present.get(i)) == i
          && fits(wanted.get(0), others.remove(i))
          && eachHasItsOwn(wanted.subList(1, wanted.size()), others)) {
        return true;
      }
    }
    return wanted.isEmpty();
  }

  static double editDistance(Graph query, Graph hit, EditCosts costs) {
    return mappings(query.nodeCount(), hit.nodeCount()).stream()
        .mapToDouble(mapping -> costOf(query, hit, mapping, costs))
        .min()
        .orElseThrow();
  }

  private static double costOf(Graph query, Graph hit, int[] mapping, EditCosts costs) {
    boolean directed = query.isDirected() && hit.isDirected();
    double insert = costs.of(Operation.EDGE_INSERT);
    double delete = costs.of(Operation.EDGE_DELETE);
    double change = Math.min(costs.of(Operation.EDGE_RELABEL), insert + delete);
    double cost = hit.nodeCount() * costs.of(Operation.NODE_INSERT);
    for (int a = 0; a < hit.nodeCount(); a++) {
      for (int b = directed ? 0 : a; b < hit.nodeCount(); b++) {
        cost += labels(hit, a, b, directed).size() * insert;
      }
    }
    for (int a = 0; a < mapping.length; a++) {
      if (mapping[a] < 0) {
        cost += costs.of(Operation.NODE_DELETE);
      } else {
        boolean same = query.nodeLabel(a).equals(hit.nodeLabel(mapping[a]));
        cost += (same ? 0 : costs.of(Operation.NODE_RELABEL)) - costs.of(Operation.NODE_INSERT);
      }
      for (int b = directed ? 0 : a; b < mapping.length; b++) {
        List<String> before = labels(query, a, b, directed);
        List<String> after = labels(hit, mapping[a], mapping[b], directed);
        int paired = Math.min(before.size(), after.size());
        long equal = before.stream().filter(new ArrayList<>(after)::remove).count();
        cost += (before.size() - paired) * delete + (paired - equal) * change - paired * insert;
      }
    }
    return cost;
  }

  /** Without direction, an edge there and an equal one back are one. */
  private static List<String> labels(Graph graph, int from, int to, boolean directed) {
    List<String> labels = new ArrayList<>();
    List<String> back = new ArrayList<>();
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      if (graph.source(edge) == from && graph.target(edge) == to) {
        labels.add(graph.edgeLabel(edge));
      } else if (!directed && graph.source(edge) == to && graph.target(edge) == from) {
        back.add(graph.edgeLabel(edge));
      }
    }
    labels.forEach(back::remove);
    labels.addAll(back);
    if (labels.size() > 1 && !Multigraphs.isMultigraph(graph)) {
      labels.remove("");
    }
    return labels;
  }

  private static List<int[]> mappings(int from, int into) {
    List<int[]> mappings = List.of(new int[0]);
    for (int node = 0; node < from; node++) {
      List<int[]> longer = new ArrayList<>();
      for (int[] mapping : mappings) {
        for (int image = -1; image < into; image++) {
          int taken = image;
          if (image < 0 || Arrays.stream(mapping).noneMatch(other -> other == taken)) {
            int[] next = Arrays.copyOf(mapping, node + 1);
            next[node] = image;
            longer.add(next);
          }
        }
      }
      mappings = longer;
    }
    return mappings;
  }
}
