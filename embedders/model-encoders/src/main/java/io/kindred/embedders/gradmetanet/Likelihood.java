package io.kindred.embedders.gradmetanet;

import io.kindred.embedders.network.Layer;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.List;

/** What a network's outputs are taken to predict, which decides its Fisher information. */
@PublicApi(Tier.ADVANCED)
public enum Likelihood {
  /** The mean of a normal distribution of variance 1 (equation 17). */
  GAUSSIAN,
  /** The logits of classes (equation 18). */
  SOFTMAX;

  /** Softmax if the network ends in one; nothing else in a file says that it classifies. */
  public static Likelihood of(NeuralNetwork network) {
    List<Layer> layers = network.layers();
    return layers.get(layers.size() - 1).activation().isElementwise() ? GAUSSIAN : SOFTMAX;
  }

  /** For each example, a value whose gradient's outer square is this output's term of the sum. */
  Tensor term(Tensor logits, int output) {
    Tensor terms = logits;
    if (this == SOFTMAX) {
      Tensor logShares = logits.logSoftmax(-1);
      terms = logShares.mul(logShares.detach().mul(0.5f).exp());
    }
    return terms.reshape(logits.size(0), -1).slice(1, output, output + 1);
  }
}
