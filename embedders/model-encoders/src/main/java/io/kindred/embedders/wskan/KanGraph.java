package io.kindred.embedders.wskan;

import io.kindred.embedders.kan.Kan;
import io.kindred.embedders.kan.NumberTables;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A KAN as a graph: a node for each neuron, and an edge for each function. Nodes are numbered depth
 * by depth, and edges in the order of {@link Kan#places}. The arrays are never changed.
 *
 * @param features edge by edge, {@code [base weight, spline weight, coefficients]}
 * @param biases one for each node
 */
public record KanGraph(List<Integer> widths, float[] features, float[] biases) {
  public int depth() {
    return widths.size() - 1;
  }

  public int nodes() {
    return biases.length;
  }

  public int edges() {
    return firstEdge(depth());
  }

  /** The length of an edge's feature. */
  public int channels() {
    return features.length / edges();
  }

  /** The number of the first node at a depth. */
  public int firstNode(int depth) {
    return widths.subList(0, depth).stream().mapToInt(Integer::intValue).sum();
  }

  /** The number of the first edge that leaves a depth. */
  public int firstEdge(int depth) {
    return IntStream.range(0, depth).map(l -> widths.get(l) * widths.get(l + 1)).sum();
  }

  /**
   * The same KAN with its neurons in another order.
   *
   * @param orders for every depth, the present place of the neuron that comes first, second, ...
   */
  public KanGraph permute(int[][] orders) {
    int channels = channels();
    int[] edgeOrder = edgeOrder(orders);
    float[] movedFeatures = new float[features.length];
    for (int e = 0; e < edgeOrder.length; e++) {
      System.arraycopy(features, edgeOrder[e] * channels, movedFeatures, e * channels, channels);
    }
    float[] movedBiases = new float[biases.length];
    int node = 0;
    for (int[] order : orders) {
      int first = node;
      for (int neuron : order) {
        movedBiases[node++] = biases[first + neuron];
      }
    }
    return new KanGraph(widths, movedFeatures, movedBiases);
  }

  /** For each edge of the {@link #permute permuted} graph, its number in this one. */
  public int[] edgeOrder(int[][] orders) {
    int[] order = new int[edges()];
    int edge = 0;
    for (int l = 0; l < depth(); l++) {
      int first = edge;
      for (int source : orders[l]) {
        for (int target : orders[l + 1]) {
          order[edge++] = first + source * orders[l + 1].length + target;
        }
      }
    }
    return order;
  }

  /** The orders that change nothing. */
  public int[][] presentOrders() {
    return widths.stream().map(width -> IntStream.range(0, width).toArray()).toArray(int[][]::new);
  }

  /** Orders that shuffle every hidden layer, and so keep the KAN's function. */
  public int[][] randomOrders(Random random) {
    int[][] orders = presentOrders();
    for (int depth = 1; depth < depth(); depth++) {
      orders[depth] = NumberTables.shuffled(widths.get(depth), random);
    }
    return orders;
  }
}
