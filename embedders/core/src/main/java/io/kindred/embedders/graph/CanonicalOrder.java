package io.kindred.embedders.graph;

import io.kindred.storage.graph.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Numbers a graph's nodes so that isomorphic graphs become equal. A network then does the same
 * arithmetic in the same order for all of them, and gives the same bits.
 *
 * <p>The method is that of "Practical Graph Isomorphism": refine the colours; while some nodes tie,
 * single out each of them in turn; take the least of the resulting orders. A choice that a symmetry
 * maps to an earlier one is left out. Colours are compared as 64-bit hashes.
 *
 * <p>The search visits at most about {@value #MOST_WORK} nodes and ends of edges. A graph that
 * needs more, being very large or very regular, gets the best order so far, which may depend on its
 * numbering.
 */
public final class CanonicalOrder {
  private static final long MOST_WORK = 8_000_000;
  private static final int NO_JUMP = Integer.MAX_VALUE;

  /** An order, and the nodes that were singled out on the way to it. */
  private record Leaf(int[] order, List<Integer> path) {}

  private final Colouring colouring;
  private final List<Integer> path = new ArrayList<>();
  private final List<int[]> symmetries = new ArrayList<>();

  /** The orders so far, by their certificates. */
  private final TreeMap<Long, Leaf> leaves = new TreeMap<>();

  private CanonicalOrder(Colouring colouring) {
    this.colouring = colouring;
  }

  /**
   * The nodes in canonical order.
   *
   * @param attributes a row of dense features for each node, or none
   */
  public static int[] of(Graph graph, float[] attributes) {
    CanonicalOrder search = new CanonicalOrder(new Colouring(graph, attributes));
    search.explore(search.colouring.initial());
    return search.leaves.firstEntry().getValue().order;
  }

  /** Searches below a colouring, and returns the depth at which to go on. */
  private int explore(long[] start) {
    long[] colours = colouring.refine(start, MOST_WORK);
    int[] tie = leastTie(colours);
    // Twins are alike in any order, which saves a level of the search for each.
    while (tie.length > 0 && !isSpent() && areTwins(tie)) {
      colours = colouring.refine(singleOut(colours, tie), MOST_WORK);
      tie = leastTie(colours);
    }
    return tie.length == 0 || isSpent() ? reach(colours) : branch(colours, tie);
  }

  private int branch(long[] colours, int[] tie) {
    int depth = path.size();
    int[] orbits = IntStream.range(0, colours.length).toArray();
    // Only the symmetries that are found from here on are sure to keep the path in place.
    int merged = symmetries.size();
    for (int node : tie) {
      for (; merged < symmetries.size(); merged++) {
        merge(orbits, symmetries.get(merged), tie);
      }
      if (root(orbits, node) == node) {
        path.add(node);
        int jump = explore(singleOut(colours, node));
        path.remove(depth);
        if (jump < depth || isSpent()) {
          return jump;
        }
      }
    }
    return NO_JUMP;
  }

  private int reach(long[] colours) {
    int[] order = sortedByColour(colours);
    Leaf known =
        leaves.putIfAbsent(colouring.certificate(colours), new Leaf(order, List.copyOf(path)));
    if (known == null || isSpent()) {
      return NO_JUMP;
    }
    int[] symmetry = new int[order.length];
    for (int i = 0; i < order.length; i++) {
      symmetry[known.order[i]] = order[i];
    }
    symmetries.add(symmetry);
    // From where the two paths part, this one only mirrors the other.
    int shared = 0;
    while (known.path.get(shared).equals(path.get(shared))) {
      shared++;
    }
    return shared;
  }

  private boolean isSpent() {
    return colouring.work() >= MOST_WORK;
  }

  private boolean areTwins(int[] tie) {
    return Arrays.stream(tie).skip(1).allMatch(node -> colouring.areTwins(tie[0], node));
  }

  /** Gives each of the nodes a colour of its own. */
  private static long[] singleOut(long[] colours, int... nodes) {
    long[] next = colours.clone();
    for (int i = 0; i < nodes.length; i++) {
      next[nodes[i]] = Colouring.mix(~colours[nodes[i]], i);
    }
    return next;
  }

  /** The nodes of the least colour that several have, ascending; none if all colours differ. */
  private static int[] leastTie(long[] colours) {
    long[] sorted = colours.clone();
    Arrays.sort(sorted);
    for (int i = 1; i < sorted.length; i++) {
      long colour = sorted[i];
      if (colour == sorted[i - 1]) {
        return IntStream.range(0, colours.length).filter(n -> colours[n] == colour).toArray();
      }
    }
    return new int[0];
  }

  private static int[] sortedByColour(long[] colours) {
    return IntStream.range(0, colours.length)
        .boxed()
        .sorted(Comparator.comparingLong(node -> colours[node]))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  /** Joins each node's orbit with its image's. An orbit's root is its least node. */
  private static void merge(int[] orbits, int[] symmetry, int[] nodes) {
    for (int node : nodes) {
      int own = root(orbits, node);
      int image = root(orbits, symmetry[node]);
      orbits[Math.max(own, image)] = Math.min(own, image);
    }
  }

  private static int root(int[] orbits, int node) {
    int root = node;
    while (orbits[root] != root) {
      orbits[root] = orbits[orbits[root]];
      root = orbits[root];
    }
    return root;
  }
}
