package io.kindred.eval.bench.similar;

import static java.util.Objects.requireNonNull;

import io.kindred.storage.SplitMix64;
import io.kindred.storage.graph.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The subtree kernel of "Weisfeiler-Lehman Graph Kernels" after three rounds, normalised. It reads
 * node labels and no edge labels, as there.
 */
final class WeisfeilerLehman {
  private static final int ROUNDS = 3;

  private final List<Map<Long, Integer>> colours = new ArrayList<>();
  private final Map<Long, List<Integer>> holders = new HashMap<>();
  private final double[] lengths;

  WeisfeilerLehman(List<Graph> graphs) {
    lengths = new double[graphs.size()];
    for (Graph graph : graphs) {
      Map<Long, Integer> counts = count(graph);
      int number = colours.size();
      counts
          .keySet()
          .forEach(colour -> holders.computeIfAbsent(colour, c -> new ArrayList<>()).add(number));
      lengths[number] = Math.sqrt(counts.values().stream().mapToDouble(n -> (double) n * n).sum());
      colours.add(counts);
    }
  }

  private static Map<Long, Integer> count(Graph graph) {
    long[] colours = new long[graph.nodeCount()];
    Arrays.setAll(colours, node -> SplitMix64.mix(graph.nodeLabel(node).hashCode() + 1L));
    Map<Long, Integer> counts = new HashMap<>();
    for (int round = 0; round <= ROUNDS; round++) {
      Arrays.stream(colours).forEach(colour -> counts.merge(colour, 1, Integer::sum));
      long[] next = Arrays.stream(colours).map(colour -> SplitMix64.at(colour, 0)).toArray();
      for (int edge = 0; edge < graph.edgeCount(); edge++) {
        next[graph.source(edge)] += colours[graph.target(edge)];
        next[graph.target(edge)] += colours[graph.source(edge)];
      }
      Arrays.setAll(colours, node -> SplitMix64.mix(next[node]));
    }
    return counts;
  }

  /** The kernel's value between one of the graphs and each. */
  double[] with(int query) {
    double[] values = new double[lengths.length];
    colours
        .get(query)
        .forEach(
            (colour, count) -> {
              for (int other : requireNonNull(holders.get(colour))) {
                values[other] +=
                    (double) count
                        * colours.get(other).getOrDefault(colour, 0)
                        / (lengths[query] * lengths[other]);
              }
            });
    return values;
  }
}
