package io.kindred.embedders.shapkan;

import io.kindred.embedders.kan.Attribution;
import io.kindred.embedders.kan.Examples;
import io.kindred.embedders.kan.Kan;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;

/** A way to make a KAN smaller. */
@FunctionalInterface
public interface PruneMethod {
  NeuronPruning apply(Kan kan, Examples examples);

  /** Removes whole neurons. */
  static PruneMethod neurons(NeuronScorer scorer, Criterion criterion) {
    return (kan, examples) -> NeuronPruning.run(kan, examples, scorer, criterion);
  }

  /**
   * Removes edges, and then the neurons that are cut off. Masks score no neurons, so the result
   * holds their {@link Attribution} in the unpruned KAN.
   */
  static PruneMethod edges(BiFunction<Kan, Examples, Kan> masking) {
    return (kan, examples) -> {
      NeuronPruning shrunk = EdgePruning.shrink(masking.apply(kan, examples));
      Attribution scores = new Attribution(kan, examples.inputs());
      List<NeuronPruning.Layer> layers = new ArrayList<>();
      for (NeuronPruning.Layer layer : shrunk.layers()) {
        layers.add(new NeuronPruning.Layer(scores.neurons(layers.size() + 1), layer.kept()));
      }
      return new NeuronPruning(shrunk.kan(), layers);
    };
  }

  /** Drops this share of the edges at random. */
  static PruneMethod dropKan(double rate, long seed) {
    return edges((kan, examples) -> EdgePruning.dropKan(kan, rate, new Random(seed)));
  }
}
