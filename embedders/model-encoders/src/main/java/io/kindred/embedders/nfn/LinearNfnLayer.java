package io.kindred.embedders.nfn;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The most general linear layer that commutes with neuron permutations, from "Permutation
 * Equivariant Neural Functionals".
 *
 * <pre>
 * neuron j of layer i   n_i[j]     = [mean of W_i[j, :], b_i[j], mean of W_(i+1)[:, j]]
 * the whole network     g          = the mean of each tensor
 * new weight            W_i[j, k] &lt;- A W_i[j, k] + R n_i[j] + C n_(i-1)[k] + G g
 * new bias              b_i[j]    &lt;- R' n_i[j] + G' g</pre>
 *
 * <p>Each layer i has its own matrices. Under {@link Symmetry#HNP} these are the maps of
 * "Equivariant Architectures for Learning in Deep Weight Spaces" too, which also pools by maximum.
 */
public final class LinearNfnLayer implements NeuralFunctional {

  /** What a term reads. */
  private enum Source {
    ENTRY,
    ROW,
    COLUMN,
    NETWORK
  }

  private final WeightSpace space;
  private final Symmetry symmetry;
  private final NeuronPooling pooling;
  private final Channels channels;
  private final List<Terms> weights = new ArrayList<>();
  private final List<Terms> biases = new ArrayList<>();

  public LinearNfnLayer(
      Parameters parameters,
      WeightSpace space,
      Symmetry symmetry,
      NeuronPooling pooling,
      Channels channels) {
    this.space = space;
    this.symmetry = symmetry;
    this.pooling = pooling;
    this.channels = channels;
    for (int layer = 0; layer < space.depth(); layer++) {
      // Along a folded axis of length 1, the terms left out would only repeat the others.
      Map<Source, Integer> sources = new EnumMap<>(Source.class);
      sources.put(Source.NETWORK, symmetry.pooledValues(space));
      if (!symmetry.foldsRows(space, layer)) {
        sources.put(Source.ROW, neuronValues(layer + 1));
      }
      biases.add(
          new Terms(parameters.scope("bias" + layer), sources, symmetry.biasValues(space, layer)));
      int values = symmetry.weightValues(space, layer);
      if (!symmetry.foldsColumns(layer)) {
        sources.put(Source.COLUMN, neuronValues(layer));
        if (!symmetry.foldsRows(space, layer)) {
          sources.put(Source.ENTRY, values);
        }
      }
      weights.add(new Terms(parameters.scope("weight" + layer), sources, values));
    }
  }

  @Override
  public int channels() {
    return channels.out();
  }

  @Override
  public WeightFeatures apply(WeightFeatures features) {
    WeightFeatures x = symmetry.fold(features);
    Tensor network = pooling.overEachTensor(x).unsqueeze(1).unsqueeze(1);
    List<Tensor> neurons =
        IntStream.rangeClosed(0, x.depth()).mapToObj(i -> neurons(x, i)).toList();
    List<Tensor> result = new ArrayList<>();
    for (int layer = 0; layer < x.depth(); layer++) {
      Map<Source, Tensor> sources =
          Map.of(
              Source.ENTRY, x.weight(layer),
              Source.ROW, neurons.get(layer + 1).unsqueeze(2),
              Source.COLUMN, neurons.get(layer).unsqueeze(1),
              Source.NETWORK, network);
      result.add(weights.get(layer).sum(sources));
      result.add(biases.get(layer).sum(sources).reshape(x.batch(), x.bias(layer).size(1), -1));
    }
    return symmetry.unfold(WeightFeatures.of(result), space);
  }

  /** {@code [batch, neurons, values]} for the inputs at 0, up to the outputs at the depth. */
  private Tensor neurons(WeightFeatures x, int index) {
    List<Tensor> parts = new ArrayList<>();
    if (index > 0) {
      parts.add(pooling.over(x.weight(index - 1), 2));
      parts.add(x.bias(index - 1));
    }
    if (index < x.depth()) {
      parts.add(pooling.over(x.weight(index), 1));
    }
    return Tensor.concat(2, parts);
  }

  private int neuronValues(int index) {
    int incoming =
        index == 0
            ? 0
            : symmetry.weightValues(space, index - 1) + symmetry.biasValues(space, index - 1);
    return incoming + (index < space.depth() ? symmetry.weightValues(space, index) : 0);
  }

  /** One linear map of several sources, which are joined by broadcasting their products. */
  private final class Terms {
    private final Map<Source, Parameter> matrices = new EnumMap<>(Source.class);
    private final Parameter constant;

    Terms(Parameters parameters, Map<Source, Integer> sources, int values) {
      int inputs = channels.in() * sources.values().stream().mapToInt(each -> each).sum();
      int outputs = channels.out() * values;
      Initializer initializer = Initializer.fanIn(inputs);
      sources.forEach(
          (source, width) -> {
            String name = source.name().toLowerCase(Locale.ROOT);
            matrices.put(
                source, parameters.declare(name, initializer, width * channels.in(), outputs));
          });
      constant = parameters.declare("constant", initializer, outputs);
    }

    /** Adds the smallest terms first, so that few sums have the full size. */
    Tensor sum(Map<Source, Tensor> sources) {
      Tape tape = requireNonNull(sources.get(Source.NETWORK)).tape();
      return matrices.entrySet().stream()
          .map(term -> requireNonNull(sources.get(term.getKey())).matmul(tape.of(term.getValue())))
          .sorted(Comparator.comparingInt(Tensor::size))
          .reduce(tape.of(constant), Tensor::add);
    }
  }
}
