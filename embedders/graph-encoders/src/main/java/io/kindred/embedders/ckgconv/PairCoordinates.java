package io.kindred.embedders.ckgconv;

import io.kindred.embedders.position.Adjacency;
import io.kindred.embedders.position.Laplacian;
import io.kindred.embedders.position.RandomWalks;
import io.kindred.embedders.position.ShortestPaths;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

/** Where one node lies as seen from another: the kernel's argument. */
enum PairCoordinates {
  /** The chance that a walk of 0 to K - 1 steps leads from one to the other. */
  RANDOM_WALK {
    @Override
    IntFunction<IntFunction<double[]>> of(Adjacency graph, int order) {
      return from -> {
        double[][] walks = RandomWalks.from(graph, from, order);
        return to -> vector(order, steps -> walks[steps][to]);
      };
    }
  },

  /** The number of hops, one-hot; all zero from K hops on. */
  SHORTEST_PATH {
    @Override
    IntFunction<IntFunction<double[]>> of(Adjacency graph, int order) {
      return from -> {
        int[] hops = ShortestPaths.from(graph, from);
        return to -> vector(order, k -> hops[to] == k ? 1 : 0);
      };
    }
  },

  /** The effective resistance R, as {@code exp(-(R - k)²)} for each k below K. */
  RESISTANCE {
    @Override
    IntFunction<IntFunction<double[]>> of(Adjacency graph, int order) {
      double[][] resistances = Laplacian.of(graph).resistances();
      return from -> to -> vector(order, k -> Math.exp(-Math.pow(resistances[from][to] - k, 2)));
    }
  },

  /** Each node's own chances of returning after 1 to K steps, side by side. */
  RETURNS {
    @Override
    int width(int order) {
      return 2 * order;
    }

    @Override
    IntFunction<IntFunction<double[]>> of(Adjacency graph, int order) {
      double[][] returns = RandomWalks.returns(graph, order);
      return from -> to -> vector(2 * order, k -> returns[k < order ? from : to][k % order]);
    }
  };

  int width(int order) {
    return order;
  }

  /** For a node, the coordinates of each other node. */
  abstract IntFunction<IntFunction<double[]>> of(Adjacency graph, int order);

  private static double[] vector(int length, IntToDoubleFunction entry) {
    double[] vector = new double[length];
    Arrays.setAll(vector, entry);
    return vector;
  }
}
