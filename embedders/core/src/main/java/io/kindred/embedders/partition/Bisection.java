package io.kindred.embedders.partition;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.PriorityQueue;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A cut of a graph into a left and a right side, which improves by moving nodes across. */
final class Bisection {
  private static final int MOST_PASSES = 4;

  /** A pass ends after this many moves in a row that bring no better cut. */
  private static final int PATIENCE = 20;

  /** The weights that the left side may have, both included. */
  record Balance(int least, int most) {}

  /** A node that waits to move; stale once its gain has changed. */
  private record Move(int node, int gain) {}

  private static final Comparator<Move> BEST_FIRST =
      Comparator.comparingInt(Move::gain).reversed().thenComparingInt(Move::node);

  private final WeightedGraph graph;
  private final Balance balance;
  private final boolean[] left;

  /** By how much the cut would fall if each node changed sides. */
  private final int[] gains;

  private int leftWeight;
  private int cut;

  /** Starts with every node on the right. */
  Bisection(WeightedGraph graph, Balance balance) {
    this.graph = graph;
    this.balance = balance;
    left = new boolean[graph.size()];
    gains = new int[graph.size()];
    for (int node = 0; node < gains.length; node++) {
      for (int weight : graph.edgeWeights[node]) {
        gains[node] -= weight;
      }
    }
  }

  boolean isLeft(int node) {
    return left[node];
  }

  /** Lower is better: balance comes first, and then the cut. */
  long cost() {
    return ((long) excess(leftWeight) << 32) + cut;
  }

  private int excess(int weight) {
    return Math.max(0, Math.max(balance.least - weight, weight - balance.most));
  }

  /** Puts a node on the other side. */
  void move(int node) {
    left[node] = !left[node];
    leftWeight += left[node] ? graph.nodeWeights[node] : -graph.nodeWeights[node];
    cut -= gains[node];
    gains[node] = -gains[node];
    for (int i = 0; i < graph.neighbours[node].length; i++) {
      int other = graph.neighbours[node][i];
      gains[other] += (left[other] == left[node] ? -2 : 2) * graph.edgeWeights[node][i];
    }
  }

  /** Grows the left side from a seed, by the node that adds least to the cut, to its full size. */
  void growFrom(int seed) {
    PriorityQueue<Move> frontier = new PriorityQueue<>(BEST_FIRST);
    int unvisited = 0;
    frontier.add(new Move(seed, gains[seed]));
    while (leftWeight < (balance.least + balance.most) / 2) {
      Move next = frontier.poll();
      // Without a frontier the component is used up, and the region goes on in another.
      int node = next == null ? unvisited++ : next.node;
      if (!left[node]) {
        move(node);
        for (int other : graph.neighbours[node]) {
          frontier.add(new Move(other, gains[other]));
        }
      }
    }
  }

  /** Fiduccia and Mattheyses' refinement, which may climb through worse cuts to a better one. */
  void refine() {
    for (int pass = 0; pass < MOST_PASSES; pass++) {
      long before = cost();
      pass();
      if (cost() == before) {
        return;
      }
    }
  }

  private void pass() {
    PriorityQueue<Move> fromLeft = new PriorityQueue<>(BEST_FIRST);
    PriorityQueue<Move> fromRight = new PriorityQueue<>(BEST_FIRST);
    IntConsumer offer =
        node -> (left[node] ? fromLeft : fromRight).add(new Move(node, gains[node]));
    IntStream.range(0, graph.size()).forEach(offer);
    boolean[] locked = new boolean[graph.size()];
    Deque<Integer> sinceBest = new ArrayDeque<>();
    long best = cost();
    while (sinceBest.size() < PATIENCE) {
      Move next = choose(peek(fromLeft, locked), peek(fromRight, locked));
      if (next == null) {
        break;
      }
      move(next.node);
      locked[next.node] = true;
      Arrays.stream(graph.neighbours[next.node]).forEach(offer);
      sinceBest.push(next.node);
      if (cost() < best) {
        best = cost();
        sinceBest.clear();
      }
    }
    sinceBest.forEach(this::move);
  }

  private @Nullable Move peek(PriorityQueue<Move> moves, boolean[] locked) {
    Move best = moves.peek();
    while (best != null && (locked[best.node] || best.gain != gains[best.node])) {
      moves.remove();
      best = moves.peek();
    }
    return best;
  }

  /** The move towards balance; within it, the one that gains more. */
  private @Nullable Move choose(@Nullable Move fromLeft, @Nullable Move fromRight) {
    if (excess(leftWeight) > 0) {
      return leftWeight > balance.most ? fromLeft : fromRight;
    }
    if (fromLeft == null || fromRight == null) {
      return fromLeft == null ? fromRight : fromLeft;
    }
    return fromLeft.gain >= fromRight.gain ? fromLeft : fromRight;
  }
}
