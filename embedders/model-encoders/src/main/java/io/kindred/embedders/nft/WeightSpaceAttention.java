package io.kindred.embedders.nft;

import io.kindred.embedders.nfn.NeuronPooling;
import io.kindred.embedders.nfn.WeightFeatures;
import io.kindred.embedders.nfn.WeightSpace;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Weight-space self-attention with biases: equations 22 to 29 of "Neural Functional Transformers".
 * One set of query, key and value maps serves all entries.
 *
 * <ul>
 *   <li>The adjacent terms are one attention for each layer of neurons. Its tokens are the vectors
 *       indexed by those neurons: the columns of the weights that enter them, their bias, and the
 *       rows of the weights that leave them. A weight thus gets two results, and a bias one.
 *   <li>The global term is attention among the tensors' means, added to every entry.
 * </ul>
 *
 * <p>Kernels are projected to one entry's channels and back. For L layers of n neurons and c
 * channels, it takes time {@code L n^2 c (c + n)}.
 */
final class WeightSpaceAttention {

  private record Kernel(Linear project, Linear unproject) {}

  private final Linear query;
  private final Linear key;
  private final Linear value;
  private final Map<Integer, Kernel> kernels = new HashMap<>();
  private final NftShape shape;

  WeightSpaceAttention(Parameters parameters, WeightSpace space, NftShape shape) {
    this.shape = shape;
    int channels = shape.channels();
    query = new Linear(parameters.scope("query"), channels, channels);
    key = new Linear(parameters.scope("key"), channels, channels);
    value = new Linear(parameters.scope("value"), channels, channels);
    for (int layer = 0; layer < space.depth(); layer++) {
      int folded = space.positions().get(layer) * channels;
      if (folded > channels) {
        kernels.put(
            layer,
            new Kernel(
                new Linear(parameters.scope("project" + layer), folded, channels),
                new Linear(parameters.scope("unproject" + layer), channels, folded)));
      }
    }
  }

  /** The terms' sum. The global term alone has one row and one column, to be broadcast. */
  WeightFeatures apply(WeightFeatures features) {
    WeightFeatures x = throughKernels(features, Kernel::project);
    WeightFeatures sum =
        switch (shape.terms()) {
          case FULL -> adjacent(x).add(global(x));
          case ADJACENT -> adjacent(x);
          case GLOBAL -> global(x);
        };
    return throughKernels(sum, Kernel::unproject);
  }

  private WeightFeatures throughKernels(WeightFeatures x, Function<Kernel, Linear> map) {
    List<Tensor> weights = new ArrayList<>(x.weights());
    kernels.forEach(
        (layer, kernel) -> weights.set(layer, map.apply(kernel).apply(x.weight(layer))));
    return new WeightFeatures(weights, x.biases());
  }

  private WeightFeatures adjacent(WeightFeatures x) {
    WeightFeatures q = x.map(query::apply);
    WeightFeatures k = x.map(key::apply);
    WeightFeatures v = x.map(value::apply);
    List<NeuronTokens> results = new ArrayList<>();
    for (int neurons = 0; neurons <= x.depth(); neurons++) {
      NeuronTokens queries = NeuronTokens.of(q, neurons, shape.heads());
      Tensor keys = NeuronTokens.of(k, neurons, shape.heads()).tokens();
      Tensor values = NeuronTokens.of(v, neurons, shape.heads()).tokens();
      results.add(queries.with(attend(queries.tokens(), keys, values)));
    }
    return WeightFeatures.of(
        x.depth(),
        layer -> results.get(layer).outgoing().add(results.get(layer + 1).incoming()),
        layer -> results.get(layer + 1).bias());
  }

  private WeightFeatures global(WeightFeatures x) {
    int batch = x.batch();
    Tensor means = NeuronPooling.MEAN.overEachTensor(x).reshape(batch, 2 * x.depth(), -1);
    Function<Linear, Tensor> byHead =
        map ->
            map.apply(means).reshape(batch, means.size(1), shape.heads(), -1).permute(0, 2, 1, 3);
    Tensor result = attend(byHead.apply(query), byHead.apply(key), byHead.apply(value));
    return WeightFeatures.of(
        x.depth(),
        layer -> result.slice(2, 2 * layer, 2 * layer + 1).reshape(batch, 1, 1, -1),
        layer -> result.slice(2, 2 * layer + 1, 2 * layer + 2).reshape(batch, 1, -1));
  }

  private Tensor attend(Tensor queries, Tensor keys, Tensor values) {
    Tensor scores = queries.matmulTransposed(keys).mul((float) (1 / Math.sqrt(keys.size(-1))));
    return scores.softmax(-1).dropout(shape.dropout()).matmul(values);
  }
}
