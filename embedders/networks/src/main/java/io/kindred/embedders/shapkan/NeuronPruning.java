package io.kindred.embedders.shapkan;

import io.kindred.embedders.kan.Examples;
import io.kindred.embedders.kan.Kan;
import io.kindred.storage.KindredException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Greedy pruning from the first hidden layer upwards: Algorithm 1 of ShapKAN. Each layer is scored
 * on the model that pruning the earlier ones left. Inputs are never scored.
 *
 * @param kan the smaller KAN
 * @param layers what happened in each hidden layer
 */
public record NeuronPruning(Kan kan, List<Layer> layers) {
  /** The scores of all neurons that a hidden layer had, and those that stayed. */
  public record Layer(double[] scores, int[] kept) {}

  public static NeuronPruning run(
      Kan original, Examples examples, NeuronScorer scorer, Criterion criterion) {
    criterion.requireFit(original);
    Kan kan = original;
    List<Layer> layers = new ArrayList<>();
    for (int depth = 1; depth < kan.depth(); depth++) {
      double[] scores = scorer.scores(kan, depth, examples);
      if (!Arrays.stream(scores).allMatch(Double::isFinite)) {
        throw new KindredException(
            "hidden layer "
                + depth
                + " cannot be scored: without some of its neurons,"
                + " a symbolic edge gets values outside its function's domain");
      }
      int[] kept = criterion.kept(depth, scores);
      layers.add(new Layer(scores, kept));
      kan = kan.select(depth, kept);
    }
    return new NeuronPruning(kan, List.copyOf(layers));
  }
}
