package io.kindred.embedders.partition;

import io.kindred.embedders.position.Adjacency;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Cuts a graph into parts of about equal size. No part is empty, so a graph with fewer nodes than
 * parts gets one part a node. The result depends on the numbering of the nodes and on the draws.
 */
public enum Partitioner {
  /**
   * Multilevel recursive bisection, after Karypis and Kumar's "A Fast and High Quality Multilevel
   * Scheme for Partitioning Irregular Graphs": contract a matching until the graph is small, grow a
   * region there, and refine its boundary at every level on the way back. It stands in for their
   * native library METIS, and takes O(edges log(edges) log(parts)) time.
   */
  MIN_CUT,

  /** Deals the nodes out without a look at the edges. */
  RANDOM;

  private static final int COARSEST = 24;
  private static final double LEAST_SHRINKAGE = 0.1;
  private static final double IMBALANCE = 0.05;
  private static final int SEEDS = 4;

  /** Each part's nodes, in rising order. */
  public List<int[]> split(Adjacency graph, int parts, Random random) {
    int nodes = graph.nodeCount();
    List<int[]> found = new ArrayList<>();
    int count = Math.min(parts, nodes);
    if (this == RANDOM) {
      int[] order = shuffled(nodes, random);
      for (long part = 0; part < count; part++) {
        int from = (int) (part * nodes / count);
        int to = (int) ((part + 1) * nodes / count);
        found.add(Arrays.stream(order, from, to).sorted().toArray());
      }
    } else if (count > 0) {
      divide(graph, IntStream.range(0, nodes).toArray(), count, random, found);
    }
    return found;
  }

  private static void divide(
      Adjacency graph, int[] nodes, int parts, Random random, List<int[]> found) {
    if (parts == 1) {
      found.add(nodes);
      return;
    }
    if (parts == nodes.length) {
      Arrays.stream(nodes).forEach(node -> found.add(new int[] {node}));
      return;
    }
    int leftParts = parts / 2;
    double target = (double) nodes.length * leftParts / parts;
    Bisection.Balance balance =
        new Bisection.Balance(
            Math.max(leftParts, (int) Math.floor(target * (1 - IMBALANCE) + 0.5)),
            Math.min(
                nodes.length - (parts - leftParts),
                (int) Math.ceil(target * (1 + IMBALANCE) - 0.5)));
    Bisection cut = bisect(WeightedGraph.induced(graph, nodes), balance, random);
    divide(graph, side(nodes, cut::isLeft), leftParts, random, found);
    divide(graph, side(nodes, node -> !cut.isLeft(node)), parts - leftParts, random, found);
  }

  private static int[] side(int[] nodes, IntPredicate holds) {
    return IntStream.range(0, nodes.length).filter(holds).map(place -> nodes[place]).toArray();
  }

  private static Bisection bisect(WeightedGraph graph, Bisection.Balance balance, Random random) {
    if (graph.size() <= COARSEST) {
      return growRegions(graph, balance, random);
    }
    List<int[]> groups = graph.matchHeavyEdges(random);
    if (groups.size() > (1 - LEAST_SHRINKAGE) * graph.size()) {
      return growRegions(graph, balance, random);
    }
    Bisection coarse = bisect(graph.contract(groups), balance, random);
    Bisection fine = new Bisection(graph, balance);
    for (int group = 0; group < groups.size(); group++) {
      if (coarse.isLeft(group)) {
        Arrays.stream(groups.get(group)).forEach(fine::move);
      }
    }
    fine.refine();
    return fine;
  }

  private static Bisection growRegions(
      WeightedGraph graph, Bisection.Balance balance, Random random) {
    List<Bisection> tries = new ArrayList<>();
    int[] seeds = shuffled(graph.size(), random);
    for (int i = 0; i < Math.min(SEEDS, seeds.length); i++) {
      Bisection cut = new Bisection(graph, balance);
      cut.growFrom(seeds[i]);
      tries.add(cut);
    }
    Bisection best = Collections.min(tries, Comparator.comparingLong(Bisection::cost));
    best.refine();
    return best;
  }

  /** The numbers below {@code count} in random order. */
  static int[] shuffled(int count, Random random) {
    int[] order = new int[count];
    for (int i = 0; i < count; i++) {
      int place = random.nextInt(i + 1);
      order[i] = order[place];
      order[place] = i;
    }
    return order;
  }
}
