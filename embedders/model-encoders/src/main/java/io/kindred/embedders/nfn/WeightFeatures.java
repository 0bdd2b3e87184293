package io.kindred.embedders.nfn;

import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A vector of channels for each weight and bias, in a batch of networks of one shape.
 *
 * @param weights each {@code [batch, rows, columns, positions * channels]}, where a row is a neuron
 *     of the layer, a column is one of the layer before, and a kernel has several positions
 * @param biases each {@code [batch, rows, channels]}
 */
@PublicApi(Tier.ADVANCED)
public record WeightFeatures(List<Tensor> weights, List<Tensor> biases) {
  public WeightFeatures {
    weights = List.copyOf(weights);
    biases = List.copyOf(biases);
    if (weights.size() != biases.size()) {
      throw new IllegalArgumentException("weights " + weights + " with biases " + biases);
    }
  }

  /** Builds each layer's two tensors from its index. */
  public static WeightFeatures of(int depth, IntFunction<Tensor> weight, IntFunction<Tensor> bias) {
    return new WeightFeatures(
        IntStream.range(0, depth).mapToObj(weight).toList(),
        IntStream.range(0, depth).mapToObj(bias).toList());
  }

  /** The inverse of {@link #tensors}. */
  public static WeightFeatures of(List<Tensor> tensors) {
    return of(tensors.size() / 2, i -> tensors.get(2 * i), i -> tensors.get(2 * i + 1));
  }

  public int depth() {
    return weights.size();
  }

  public int batch() {
    return bias(0).size(0);
  }

  public int channels() {
    return bias(0).size(-1);
  }

  public Tensor weight(int layer) {
    return weights.get(layer);
  }

  public Tensor bias(int layer) {
    return biases.get(layer);
  }

  /** The first layer's weights, its biases, the second layer's weights, and so on. */
  public List<Tensor> tensors() {
    return IntStream.range(0, 2 * depth())
        .mapToObj(i -> i % 2 == 0 ? weight(i / 2) : bias(i / 2))
        .toList();
  }

  /** Applies a function to each tensor. */
  public WeightFeatures map(UnaryOperator<Tensor> function) {
    return of(tensors().stream().map(function).toList());
  }

  /** Applies a function of {@code [entries, channels]}; each kernel position is an entry. */
  public WeightFeatures mapChannels(UnaryOperator<Tensor> function) {
    return map(
        tensor -> {
          int[] shape = tensor.shape();
          shape[shape.length - 1] = -1;
          return function.apply(tensor.reshape(-1, channels())).reshape(shape);
        });
  }

  /** The sum, in which the other's tensors may broadcast. */
  public WeightFeatures add(WeightFeatures other) {
    return of(depth(), i -> weight(i).add(other.weight(i)), i -> bias(i).add(other.bias(i)));
  }

  /** All weights and biases as one set: {@code [batch, entries, channels]}. */
  public Tensor entries() {
    return Tensor.concat(1, map(tensor -> tensor.reshape(batch(), -1, channels())).tensors());
  }
}
