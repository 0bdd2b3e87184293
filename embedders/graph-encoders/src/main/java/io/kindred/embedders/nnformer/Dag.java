package io.kindred.embedders.nnformer;

import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A directed acyclic graph as lists of each node's {@link Kin}. */
final class Dag {
  /** Bounds the memory of attention: siblings grow with the square of a node's degree. */
  private static final long MOST_SIBLING_PAIRS = 2_000_000;

  private final int[][] children;
  private final int[][] parents;

  /**
   * Lists the edges both ways.
   *
   * @throws KindredException if there are too many siblings
   */
  Dag(Graph graph) {
    children = lists(graph, graph::source, graph::target);
    parents = lists(graph, graph::target, graph::source);
    long pairs =
        Stream.concat(Arrays.stream(children), Arrays.stream(parents))
            .mapToLong(list -> (long) list.length * list.length)
            .sum();
    if (pairs > MOST_SIBLING_PAIRS) {
      throw new KindredException(
          "it has %d pairs of siblings, and the most is %d".formatted(pairs, MOST_SIBLING_PAIRS));
    }
  }

  private static int[][] lists(Graph graph, IntUnaryOperator from, IntUnaryOperator to) {
    int[] counts = new int[graph.nodeCount()];
    IntStream.range(0, graph.edgeCount()).map(from).forEach(node -> counts[node]++);
    int[][] lists = new int[counts.length][];
    Arrays.setAll(lists, node -> new int[counts[node]]);
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      int node = from.applyAsInt(edge);
      lists[node][--counts[node]] = to.applyAsInt(edge);
    }
    Arrays.setAll(lists, node -> distinct(lists[node]));
    return lists;
  }

  /** The relation's matrix by rows: each column is listed as often as its entry says. */
  int[][] rows(Kin kin) {
    int[][] rows = new int[children.length][];
    Arrays.setAll(
        rows,
        node ->
            switch (kin) {
              case CHILDREN -> children[node];
              case PARENTS -> parents[node];
              case CO_PARENTS -> twoSteps(children[node], parents);
              case SIBLINGS -> twoSteps(parents[node], children);
              case DESCENDANTS -> reached(node, children);
              case ANCESTORS -> reached(node, parents);
              case ALL -> IntStream.range(0, rows.length).toArray();
            });
    return rows;
  }

  /** Where the relation's matrix plus the identity is not zero: what a head may see. */
  int[][] mask(Kin kin) {
    int[][] mask = rows(kin);
    for (int node = 0; node < mask.length; node++) {
      int[] seen = Arrays.copyOf(mask[node], mask[node].length + 1);
      seen[seen.length - 1] = node;
      mask[node] = distinct(seen);
    }
    return mask;
  }

  /** The edges on the longest path to each node. */
  int[] depths() {
    int[] depths = new int[parents.length];
    int[] waiting = Arrays.stream(parents).mapToInt(list -> list.length).toArray();
    Deque<Integer> ready = new ArrayDeque<>();
    IntStream.range(0, waiting.length).filter(node -> waiting[node] == 0).forEach(ready::add);
    while (!ready.isEmpty()) {
      int node = ready.remove();
      for (int child : children[node]) {
        depths[child] = Math.max(depths[child], depths[node] + 1);
        if (--waiting[child] == 0) {
          ready.add(child);
        }
      }
    }
    return depths;
  }

  private static int[] twoSteps(int[] between, int[][] onwards) {
    int[] reached = new int[0];
    for (int node : between) {
      int from = reached.length;
      reached = Arrays.copyOf(reached, from + onwards[node].length);
      System.arraycopy(onwards[node], 0, reached, from, onwards[node].length);
    }
    return reached;
  }

  private static int[] reached(int start, int[][] next) {
    BitSet reached = new BitSet();
    Deque<Integer> open = new ArrayDeque<>(List.of(start));
    while (!open.isEmpty()) {
      for (int node : next[open.pop()]) {
        if (!reached.get(node)) {
          reached.set(node);
          open.push(node);
        }
      }
    }
    return reached.stream().toArray();
  }

  /** Sorts the nodes in place, and returns each once. */
  private static int[] distinct(int[] nodes) {
    Arrays.sort(nodes);
    int kept = 0;
    for (int node : nodes) {
      if (kept == 0 || nodes[kept - 1] != node) {
        nodes[kept++] = node;
      }
    }
    return Arrays.copyOf(nodes, kept);
  }
}
