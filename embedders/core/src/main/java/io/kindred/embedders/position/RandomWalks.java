package io.kindred.embedders.position;

import java.util.Arrays;

/**
 * Powers of the random-walk matrix {@code M = A / degree}, in which an isolated node's row is zero.
 * A step from one node costs O(nodes + the edges reached).
 */
public final class RandomWalks {
  private RandomWalks() {}

  /** Row {@code start} of {@code I, M, ..., M^(count - 1)}, as {@code [count][nodes]}. */
  public static double[][] from(Adjacency graph, int start, int count) {
    double[][] rows = new double[count][graph.nodeCount()];
    if (count > 0) {
      rows[0][start] = 1;
    }
    for (int power = 1; power < count; power++) {
      step(graph, rows[power - 1], rows[power]);
    }
    return rows;
  }

  /** {@code I, M, ..., M^(count - 1)}, as {@code [count][nodes][nodes]}. */
  public static double[][][] powers(Adjacency graph, int count) {
    double[][][] powers = new double[count][graph.nodeCount()][];
    for (int start = 0; start < graph.nodeCount(); start++) {
      double[][] rows = from(graph, start, count);
      for (int power = 0; power < count; power++) {
        powers[power][start] = rows[power];
      }
    }
    return powers;
  }

  /** The chance of being back after 1 to {@code steps} steps, as {@code [nodes][steps]}. */
  public static double[][] returns(Adjacency graph, int steps) {
    double[][] returns = new double[graph.nodeCount()][steps];
    double[][] rows = new double[2][graph.nodeCount()];
    for (int start = 0; start < graph.nodeCount(); start++) {
      Arrays.fill(rows[0], 0);
      rows[0][start] = 1;
      for (int taken = 0; taken < steps; taken++) {
        double[] after = rows[(taken + 1) % 2];
        step(graph, rows[taken % 2], after);
        returns[start][taken] = after[start];
      }
    }
    return returns;
  }

  private static void step(Adjacency graph, double[] before, double[] after) {
    Arrays.fill(after, 0);
    for (int node = 0; node < before.length; node++) {
      if (before[node] != 0) {
        double share = before[node] / graph.degree(node);
        int[] neighbours = graph.neighbours[node];
        for (int i = 0; i < neighbours.length; i++) {
          after[neighbours[i]] += share * graph.weights[node][i];
        }
      }
    }
  }
}
