package io.kindred.embedders.partition;

import io.kindred.embedders.position.Adjacency;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** An undirected graph whose nodes and edges each stand for several of a finer one's. */
final class WeightedGraph {
  final int[] nodeWeights;
  final int[][] neighbours;
  final int[][] edgeWeights;

  private WeightedGraph(int nodes) {
    nodeWeights = new int[nodes];
    neighbours = new int[nodes][];
    edgeWeights = new int[nodes][];
  }

  /** The subgraph on these nodes, given in rising order, with every weight 1. */
  static WeightedGraph induced(Adjacency graph, int[] nodes) {
    WeightedGraph part = new WeightedGraph(nodes.length);
    for (int node = 0; node < nodes.length; node++) {
      int[] around = graph.neighbours(nodes[node]);
      int[] inside = new int[around.length];
      int count = 0;
      for (int other : around) {
        int place = Arrays.binarySearch(nodes, other);
        if (place >= 0) {
          inside[count++] = place;
        }
      }
      part.nodeWeights[node] = 1;
      part.neighbours[node] = Arrays.copyOf(inside, count);
      part.edgeWeights[node] = new int[count];
      Arrays.fill(part.edgeWeights[node], 1);
    }
    return part;
  }

  int size() {
    return nodeWeights.length;
  }

  /**
   * Pairs each node, in random order, with the free neighbour on its heaviest edge.
   *
   * @return the pairs, and the nodes that are left single
   */
  List<int[]> matchHeavyEdges(Random random) {
    boolean[] matched = new boolean[size()];
    List<int[]> groups = new ArrayList<>();
    for (int node : Partitioner.shuffled(size(), random)) {
      if (matched[node]) {
        continue;
      }
      int mate = node;
      int heaviest = 0;
      for (int i = 0; i < neighbours[node].length; i++) {
        if (!matched[neighbours[node][i]] && edgeWeights[node][i] > heaviest) {
          mate = neighbours[node][i];
          heaviest = edgeWeights[node][i];
        }
      }
      matched[node] = true;
      matched[mate] = true;
      groups.add(mate == node ? new int[] {node} : new int[] {node, mate});
    }
    return groups;
  }

  /** The graph with one node for each group. */
  WeightedGraph contract(List<int[]> groups) {
    int[] groupOf = new int[size()];
    for (int group = 0; group < groups.size(); group++) {
      for (int node : groups.get(group)) {
        groupOf[node] = group;
      }
    }
    WeightedGraph coarse = new WeightedGraph(groups.size());
    for (int group = 0; group < groups.size(); group++) {
      Map<Integer, Integer> links = new TreeMap<>();
      for (int node : groups.get(group)) {
        coarse.nodeWeights[group] += nodeWeights[node];
        for (int i = 0; i < neighbours[node].length; i++) {
          links.merge(groupOf[neighbours[node][i]], edgeWeights[node][i], Integer::sum);
        }
      }
      links.remove(group);
      coarse.neighbours[group] = links.keySet().stream().mapToInt(Integer::intValue).toArray();
      coarse.edgeWeights[group] = links.values().stream().mapToInt(Integer::intValue).toArray();
    }
    return coarse;
  }
}
