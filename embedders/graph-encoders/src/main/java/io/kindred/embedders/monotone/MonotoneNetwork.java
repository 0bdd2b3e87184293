package io.kindred.embedders.monotone;

import io.kindred.hashing.SortedCoordinates;
import io.kindred.storage.graph.Graph;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The network of {@link MonotoneTraining} in whole numbers. Floating-point sums depend on their
 * order, and a last bit's difference between a query and a graph that contains it would lose a hit.
 */
record MonotoneNetwork(MonotoneFeatures features, List<Layer> layers) {
  private static final int WEIGHT_BITS = 10;
  private static final int LARGEST_WEIGHT = 1 << 20;
  private static final int LARGEST_STATE = 1 << 20;

  /** Tanh, from states to levels. States past its end are the highest level. */
  private static final byte[] LEVELS = new byte[4 * MonotoneFeatures.ONE];

  static {
    for (int state = 0; state < LEVELS.length; state++) {
      double squashed = StrictMath.tanh((double) state / MonotoneFeatures.ONE);
      LEVELS[state] = (byte) Math.round(SortedCoordinates.MAX_LEVEL * squashed);
    }
  }

  /**
   * One layer as stored. The weights' signs are dropped on use, so no file can break the order.
   *
   * @param weights {@code [2 * inputs, outputs]}: the rows for the node, then for its neighbours
   */
  record Layer(int[] weights, int[] biases) {
    static Layer of(float[] weights, float[] biases) {
      return new Layer(
          IntStream.range(0, weights.length)
              .map(
                  i ->
                      Math.min(
                          LARGEST_WEIGHT, Math.round(Math.abs(weights[i]) * (1 << WEIGHT_BITS))))
              .toArray(),
          IntStream.range(0, biases.length)
              .map(i -> Math.round(biases[i] * MonotoneFeatures.ONE))
              .toArray());
    }

    float[] weightValues() {
      return scaled(weights, 1 << WEIGHT_BITS);
    }

    float[] biasValues() {
      return scaled(biases, MonotoneFeatures.ONE);
    }

    private static float[] scaled(int[] values, float divisor) {
      float[] scaled = new float[values.length];
      for (int i = 0; i < values.length; i++) {
        scaled[i] = values[i] / divisor;
      }
      return scaled;
    }
  }

  SortedCoordinates embed(Graph graph) {
    Skeleton skeleton = Skeleton.of(graph);
    int[][] states = features.of(graph, skeleton);
    for (Layer layer : layers) {
      states = apply(layer, states, skeleton);
    }
    int dimension = layers.get(layers.size() - 1).biases.length;
    byte[] levels = new byte[states.length * dimension];
    byte[] column = new byte[states.length];
    for (int d = 0; d < dimension; d++) {
      for (int node = 0; node < states.length; node++) {
        column[node] = LEVELS[Math.min(states[node][d], LEVELS.length - 1)];
      }
      Arrays.sort(column);
      for (int rank = 0; rank < states.length; rank++) {
        levels[rank * dimension + d] = column[states.length - 1 - rank];
      }
    }
    return new SortedCoordinates(dimension, levels);
  }

  private static int[][] apply(Layer layer, int[][] states, Skeleton skeleton) {
    int outputs = layer.biases.length;
    int inputs = layer.weights.length / outputs / 2;
    int[][] next = new int[states.length][outputs];
    long[] sums = new long[outputs];
    for (int node = 0; node < states.length; node++) {
      Arrays.fill(sums, 0);
      for (int input = 0; input < inputs; input++) {
        long own = states[node][input];
        long around = 0;
        for (int neighbour : skeleton.neighbours()[node]) {
          around += states[neighbour][input];
        }
        around = Math.min(around, LARGEST_STATE);
        for (int d = 0; d < outputs; d++) {
          sums[d] +=
              own * layer.weights[input * outputs + d]
                  + around * layer.weights[(inputs + input) * outputs + d];
        }
      }
      for (int d = 0; d < outputs; d++) {
        long value = (sums[d] >> WEIGHT_BITS) + layer.biases[d];
        next[node][d] = (int) Math.max(0, Math.min(value, LARGEST_STATE));
      }
    }
    return next;
  }
}
