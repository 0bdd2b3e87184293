package io.kindred.embedders.gradmetanet;

import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Normalisation;
import io.kindred.embedders.network.WeightedLayer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Ways to set a share of a network's weights to zero (appendix A.3). Biases and normalisations are
 * never pruned. Weights compete across all layers.
 */
public enum WeightPruning {
  /** Optimal brain damage: the least {@code weight^2 * Fisher diagonal} go. */
  FISHER {
    @Override
    float[] prune(Fisher fisher, int[] candidates, int count) {
      float[] values = fisher.network().flattened();
      double[] diagonal = fisher.diagonal();
      return dropLeast(values, candidates, count, i -> diagonal[i] * values[i] * values[i]);
    }
  },

  /**
   * Optimal brain surgeon: one at a time, the least {@code weight^2 / diagonal of the inverse
   * Fisher} goes, and all other parameters move to make up for it.
   */
  SURGEON {
    @Override
    float[] prune(Fisher fisher, int[] candidates, int count) {
      double[][] inverse = fisher.inverse();
      float[] values = fisher.network().flattened();
      List<Integer> left = new ArrayList<>(Arrays.stream(candidates).boxed().toList());
      for (int dropped = 0; dropped < count; dropped++) {
        Integer least =
            Collections.min(
                left, Comparator.comparingDouble(i -> values[i] * values[i] / inverse[i][i]));
        left.remove(least);
        eliminate(least, values, inverse);
      }
      return values;
    }
  },

  /** The rival that needs no inputs: the smallest weights go. */
  MAGNITUDE {
    @Override
    float[] prune(Fisher fisher, int[] candidates, int count) {
      float[] values = fisher.network().flattened();
      return dropLeast(values, candidates, count, i -> Math.abs(values[i]));
    }
  };

  abstract float[] prune(Fisher fisher, int[] candidates, int count);

  /** The Fisher's network, with this share of its weights at zero. */
  public NeuralNetwork apply(Fisher fisher, double share) {
    if (!(share >= 0 && share <= 1)) {
      throw new IllegalArgumentException("the share must lie from 0 to 1, not " + share);
    }
    int[] candidates = candidates(fisher.network());
    return fisher
        .network()
        .withFlattened(prune(fisher, candidates, (int) Math.round(share * candidates.length)));
  }

  /** The places in {@link NeuralNetwork#flattened} of the weights that can be pruned. */
  public static int[] candidates(NeuralNetwork network) {
    IntStream.Builder candidates = IntStream.builder();
    int from = 0;
    for (WeightedLayer layer : network.weightedLayers()) {
      if (!(layer instanceof Normalisation)) {
        IntStream.range(from, from + layer.weight().size()).forEach(candidates);
      }
      from += layer.weight().size() + layer.bias().size();
    }
    return candidates.build().toArray();
  }

  private static float[] dropLeast(
      float[] values, int[] candidates, int count, ToDoubleFunction<Integer> saliency) {
    float[] pruned = values.clone();
    Arrays.stream(candidates)
        .boxed()
        .sorted(Comparator.comparingDouble(saliency))
        .limit(count)
        .forEach(i -> pruned[i] = 0);
    return pruned;
  }

  /** Zeroes a weight, and takes it out of the inverse so that it stays there. */
  private static void eliminate(int weight, float[] values, double[][] inverse) {
    double[] column = inverse[weight].clone();
    double value = values[weight];
    for (int row = 0; row < values.length; row++) {
      double share = column[row] / column[weight];
      values[row] -= (float) (share * value);
      for (int other = 0; other < values.length; other++) {
        inverse[row][other] -= share * column[other];
      }
      inverse[row][weight] = 0;
    }
  }
}
