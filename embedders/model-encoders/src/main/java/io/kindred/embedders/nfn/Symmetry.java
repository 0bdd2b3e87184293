package io.kindred.embedders.nfn;

import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Which neurons have no order. A layer written for {@link #NP} serves {@link #HNP} too, once the
 * inputs and outputs are {@linkplain #fold folded} into the channels, as kernel positions are.
 */
@PublicApi(Tier.ADVANCED)
public enum Symmetry {
  /** Neuron permutations: inputs and outputs are as interchangeable as hidden neurons. */
  NP,
  /** Hidden neuron permutations: each input and each output has its own parameters. */
  HNP;

  /** The values of one channel that an entry of a layer's folded weights holds. */
  public int weightValues(WeightSpace space, int layer) {
    int inputs = foldsColumns(layer) ? space.inputs() : 1;
    return inputs * space.positions().get(layer) * biasValues(space, layer);
  }

  /** The same for its biases. */
  public int biasValues(WeightSpace space, int layer) {
    return foldsRows(space, layer) ? space.outputs() : 1;
  }

  /** The values of one channel that {@link #pool} gives. */
  public int pooledValues(WeightSpace space) {
    return IntStream.range(0, space.depth())
        .map(layer -> weightValues(space, layer) + biasValues(space, layer))
        .sum();
  }

  boolean foldsColumns(int layer) {
    return this == HNP && layer == 0;
  }

  boolean foldsRows(WeightSpace space, int layer) {
    return this == HNP && layer == space.depth() - 1;
  }

  /** Under HNP, leaves the first layer with one column and the last with one row. */
  public WeightFeatures fold(WeightFeatures features) {
    if (this == NP) {
      return features;
    }
    int batch = features.batch();
    int last = features.depth() - 1;
    List<Tensor> weights = new ArrayList<>(features.weights());
    List<Tensor> biases = new ArrayList<>(features.biases());
    weights.set(0, weights.get(0).reshape(batch, weights.get(0).size(1), 1, -1));
    Tensor outgoing = weights.get(last);
    weights.set(last, outgoing.permute(0, 2, 1, 3).reshape(batch, 1, outgoing.size(2), -1));
    biases.set(last, biases.get(last).reshape(batch, 1, -1));
    return new WeightFeatures(weights, biases);
  }

  /** The inverse of {@link #fold}. */
  public WeightFeatures unfold(WeightFeatures folded, WeightSpace space) {
    if (this == NP) {
      return folded;
    }
    int batch = folded.batch();
    int last = folded.depth() - 1;
    List<Tensor> weights = new ArrayList<>(folded.weights());
    List<Tensor> biases = new ArrayList<>(folded.biases());
    weights.set(0, weights.get(0).reshape(batch, weights.get(0).size(1), space.inputs(), -1));
    Tensor outgoing = weights.get(last);
    weights.set(
        last, outgoing.reshape(batch, outgoing.size(2), space.outputs(), -1).permute(0, 2, 1, 3));
    biases.set(last, biases.get(last).reshape(batch, space.outputs(), -1));
    return new WeightFeatures(weights, biases);
  }

  /** Reduces every axis that has no order: {@code [batch, pooledValues * channels]}. */
  public Tensor pool(WeightFeatures features, NeuronPooling pooling) {
    return pooling.overEachTensor(fold(features));
  }
}
