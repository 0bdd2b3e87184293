package io.kindred.eval.experiment.models.baseline;

import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.nfn.WeightFeatures;
import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;

/**
 * The encoder of inr2vec, from "Deep Learning on Implicit Neural Representations of Shapes": one
 * MLP reads each neuron's bias and incoming weights, and a maximum pools them. The order within a
 * row still matters to it.
 */
final class NeuronSet {
  static final int WIDTH = 128;

  private final int widest;
  private final Mlp mlp;

  NeuronSet(Parameters parameters, int widest) {
    this.widest = widest;
    mlp = new Mlp(parameters, 1 + widest, WIDTH / 2, WIDTH, WIDTH);
  }

  /** The most weights that enter one neuron. */
  static int widest(List<NeuralNetwork> networks) {
    return networks.stream()
        .flatMap(network -> network.weightedLayers().stream())
        .mapToInt(layer -> layer.weight().size() / layer.outputs())
        .max()
        .orElseThrow();
  }

  /** {@code [batch, WIDTH]}. Rows are padded or cut to the widest of training. */
  Tensor apply(WeightFeatures x) {
    List<Tensor> neurons = new ArrayList<>();
    for (int layer = 0; layer < x.depth(); layer++) {
      Tensor bias = x.bias(layer);
      Tensor rows = x.weight(layer).reshape(x.batch(), bias.size(1), -1);
      Tensor padding = bias.tape().zeros(x.batch(), bias.size(1), widest);
      neurons.add(Tensor.concat(2, bias, rows, padding).slice(2, 0, 1 + widest));
    }
    return mlp.apply(Tensor.concat(1, neurons)).max(1);
  }
}
