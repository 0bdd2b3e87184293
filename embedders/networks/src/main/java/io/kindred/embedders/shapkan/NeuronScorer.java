package io.kindred.embedders.shapkan;

import io.kindred.embedders.kan.Attribution;
import io.kindred.embedders.kan.Examples;
import io.kindred.embedders.kan.Kan;
import java.util.Random;

/** Says how much each neuron of a hidden layer matters. */
@FunctionalInterface
public interface NeuronScorer {
  /** One score of at least 0 for each neuron at a hidden depth. */
  double[] scores(Kan kan, int depth, Examples examples);

  /** ShapKAN's absolute Shapley values: exact below 8 neurons, and sampled from there on. */
  static NeuronScorer shapley(Game game, Sampling sampling) {
    return (kan, depth, examples) -> {
      LayerGame layer = new LayerGame(kan, depth, examples, game);
      return (layer.players() < 8
              ? ShapleyValues.exact(layer)
              : ShapleyValues.sampled(layer, sampling))
          .scores();
    };
  }

  /** The baseline of the first KAN paper; see {@link MagnitudeScorer}. */
  static NeuronScorer magnitude() {
    return new MagnitudeScorer();
  }

  /** The scores by which pykan prunes today. */
  static NeuronScorer attribution() {
    return (kan, depth, examples) -> new Attribution(kan, examples.inputs()).neurons(depth);
  }

  /** Uniform scores, as a floor for the others. */
  static NeuronScorer random(long seed) {
    Random random = new Random(seed);
    return (kan, depth, examples) -> random.doubles(kan.width(depth)).toArray();
  }
}
