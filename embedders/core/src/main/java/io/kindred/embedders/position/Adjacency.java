package io.kindred.embedders.position;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import io.kindred.storage.graph.Graph;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** A graph's weighted neighbour lists, each in ascending order. Immutable. */
@PublicApi(Tier.ADVANCED)
public final class Adjacency {
  final int[][] neighbours;
  final double[][] weights;

  private Adjacency(int[][] neighbours, double[][] weights) {
    this.neighbours = neighbours;
    this.weights = weights;
  }

  /** The simple undirected graph beneath: without directions, loops or parallel edges. */
  public static Adjacency of(Graph graph) {
    return undirected(
        graph.nodeCount(),
        IntStream.range(0, graph.edgeCount()).map(graph::source).toArray(),
        IntStream.range(0, graph.edgeCount()).map(graph::target).toArray());
  }

  /** The simple undirected graph beneath these arcs. */
  public static Adjacency undirected(int nodes, int[] sources, int[] targets) {
    int[] counts = new int[nodes];
    for (int arc = 0; arc < sources.length; arc++) {
      counts[sources[arc]]++;
      counts[targets[arc]]++;
    }
    int[][] neighbours = new int[nodes][];
    Arrays.setAll(neighbours, node -> new int[counts[node]]);
    for (int arc = 0; arc < sources.length; arc++) {
      neighbours[sources[arc]][--counts[sources[arc]]] = targets[arc];
      neighbours[targets[arc]][--counts[targets[arc]]] = sources[arc];
    }
    double[][] weights = new double[nodes][];
    for (int node = 0; node < nodes; node++) {
      neighbours[node] = distinctOthers(neighbours[node], node);
      weights[node] = new double[neighbours[node].length];
      Arrays.fill(weights[node], 1);
    }
    return new Adjacency(neighbours, weights);
  }

  /** A square matrix of weights as it stands, with its diagonal and any asymmetry. */
  public static Adjacency weighted(double[][] matrix) {
    int[][] neighbours = new int[matrix.length][];
    double[][] weights = new double[matrix.length][];
    for (int node = 0; node < matrix.length; node++) {
      double[] row = matrix[node];
      if (row.length != matrix.length || !Arrays.stream(row).allMatch(weight -> weight >= 0)) {
        throw new IllegalArgumentException(
            "row " + node + " needs " + matrix.length + " weights >= 0: " + Arrays.toString(row));
      }
      neighbours[node] = IntStream.range(0, row.length).filter(other -> row[other] > 0).toArray();
      weights[node] = Arrays.stream(row).filter(weight -> weight > 0).toArray();
    }
    return new Adjacency(neighbours, weights);
  }

  public int nodeCount() {
    return neighbours.length;
  }

  public int[] neighbours(int node) {
    return neighbours[node].clone();
  }

  /** The sum of a node's weights. */
  public double degree(int node) {
    double sum = 0;
    for (double weight : weights[node]) {
      sum += weight;
    }
    return sum;
  }

  /** The core and all nodes within so many hops of it, in ascending order. */
  public int[] grow(int[] core, int hops) {
    int[] members = distinctOthers(core.clone(), -1);
    for (int hop = 0; hop < hops; hop++) {
      int next = members.length;
      int arcs = 0;
      for (int node : members) {
        arcs += neighbours[node].length;
      }
      int[] reached = Arrays.copyOf(members, next + arcs);
      for (int node : members) {
        System.arraycopy(neighbours[node], 0, reached, next, neighbours[node].length);
        next += neighbours[node].length;
      }
      members = distinctOthers(reached, -1);
    }
    return members;
  }

  /** The simple undirected graph that is left when each edge is dropped with this probability. */
  public Adjacency dropEdges(double rate, Random random) {
    IntStream.Builder sources = IntStream.builder();
    IntStream.Builder targets = IntStream.builder();
    for (int node = 0; node < neighbours.length; node++) {
      for (int other : neighbours[node]) {
        if (node < other && random.nextDouble() >= rate) {
          sources.add(node);
          targets.add(other);
        }
      }
    }
    return undirected(neighbours.length, sources.build().toArray(), targets.build().toArray());
  }

  private static int[] distinctOthers(int[] nodes, int self) {
    Arrays.sort(nodes);
    int kept = 0;
    for (int node : nodes) {
      if (node != self && (kept == 0 || nodes[kept - 1] != node)) {
        nodes[kept++] = node;
      }
    }
    return Arrays.copyOf(nodes, kept);
  }
}
