package io.kindred.embedders.gradmetanet;

import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.KindredException;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/**
 * The layers between a set of gradients and a head (equations 9 and 35). For b rows, N neurons and
 * width f they cost {@code b N f^2}; with attention also {@code (b N^2 + N b^2) f}.
 *
 * <p>Without attention it cannot tell some regular sets apart: with rows as edges and neurons as
 * vertices, two triangles look like a hexagon.
 */
@PublicApi(Tier.ADVANCED)
public final class GradMetaNet {
  private static final int CODE_WIDTH = 16;

  /**
   * The weight of the positional codes, and at first of the means. Both are much the same for every
   * network, and at full weight they push most ReLUs out of the factors' range.
   */
  private static final float CONTEXT = 0.3f;

  /**
   * The size of a model.
   *
   * @param setLayers the layers, or the attention blocks, that see each row
   * @param neuronLayers those after pooling; GradMetaNet++ has none
   * @param heads 0 for GradMetaNet; from 1 for GradMetaNet++
   * @param byLayer whether a mean over neurons gives each layer, not each neuron, the same share
   */
  public record Size(int width, int setLayers, int neuronLayers, int heads, boolean byLayer) {
    public Size {
      if (heads > 0 && width % heads != 0) {
        throw new KindredException(heads + " heads do not divide a width of " + width);
      }
    }

    /** GradMetaNet with two set layers and one neuron layer. */
    public static Size plain(int width) {
      return new Size(width, 2, 1, 0, false);
    }

    /** GradMetaNet++ with two blocks of one head. */
    public static Size withAttention(int width) {
      return new Size(width, 2, 0, 1, false);
    }

    boolean attends() {
      return heads > 0;
    }
  }

  private final Size size;
  private final List<BiFunction<Tensor, NeuronMean, Tensor>> layers = new ArrayList<>();
  private final List<BiFunction<Tensor, NeuronMean, Tensor>> pooledLayers = new ArrayList<>();

  /** Declares the layers, for sets of this many channels. */
  public GradMetaNet(Parameters parameters, Size size, int channels) {
    this.size = size;
    int width = size.width;
    int inputs = channels + CODE_WIDTH;
    if (size.attends()) {
      Linear lift = new Linear(parameters.scope("lift"), inputs, width);
      layers.add((x, mean) -> lift.apply(x));
      for (int i = 0; i < size.setLayers; i++) {
        GradientAttentionBlock block =
            new GradientAttentionBlock(parameters.scope("block" + i), width, size.heads);
        layers.add((x, mean) -> block.apply(x));
      }
      return;
    }
    for (int i = 0; i < size.setLayers; i++) {
      layers.add(new SetLayer(parameters.scope("set" + i), i == 0 ? inputs : width, width)::apply);
    }
    NeuronLayer pooling = new NeuronLayer(parameters.scope("pooling"), width);
    pooledLayers.add((x, mean) -> pooling.apply(x.mean(2).unsqueeze(2), mean));
    for (int i = 0; i < size.neuronLayers; i++) {
      pooledLayers.add(new NeuronLayer(parameters.scope("neuron" + i), width)::apply);
    }
  }

  /** PyTorch's smaller default would let the factors fade within a few layers. */
  static Initializer start(int inputs) {
    return Initializer.normal(Math.sqrt(1.5 / inputs));
  }

  static Initializer startOfMeans(int inputs) {
    return random -> CONTEXT * start(inputs).draw(random);
  }

  int width() {
    return size.width;
  }

  /**
   * From {@code [sets, neurons, rows, channels]} to {@code [sets, neurons, 1, width]}; with
   * attention the rows stay.
   */
  Tensor neurons(NeuronLayout layout, Tensor factors) {
    return through(pooledLayers, layout, rows(layout, factors));
  }

  /** The states before the rows are pooled: {@code [sets, neurons, rows, width]}. */
  Tensor rows(NeuronLayout layout, Tensor factors) {
    Tensor codes =
        factors
            .tape()
            .constant(Sinusoids.of(layout.codes(), CODE_WIDTH), layout.neurons(), 1, CODE_WIDTH)
            .mul(CONTEXT)
            .broadcastTo(factors.size(0), layout.neurons(), factors.size(2), CODE_WIDTH);
    return through(layers, layout, Tensor.concat(3, factors, codes));
  }

  /** The mean that the invariant head reads, from the {@link #rows}: {@code [sets, width]}. */
  Tensor pooled(NeuronLayout layout, Tensor rows) {
    return NeuronMean.of(layout, size.byLayer)
        .of(through(pooledLayers, layout, rows))
        .mean(2)
        .reshape(-1, size.width);
  }

  private Tensor through(
      List<BiFunction<Tensor, NeuronMean, Tensor>> steps, NeuronLayout layout, Tensor input) {
    NeuronMean mean = NeuronMean.of(layout, size.byLayer);
    Tensor x = input;
    for (BiFunction<Tensor, NeuronMean, Tensor> step : steps) {
      x = step.apply(x, mean);
    }
    return x;
  }
}
