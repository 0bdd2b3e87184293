package io.kindred.embedders.network.recovery;

import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.Branch;
import io.kindred.embedders.network.Convolution;
import io.kindred.embedders.network.Flatten;
import io.kindred.embedders.network.Layer;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Normalisation;
import io.kindred.embedders.network.Pooling;
import io.kindred.embedders.network.Residual;
import io.kindred.embedders.network.SelfAttention;
import io.kindred.embedders.network.Shape;
import io.kindred.embedders.network.WeightedLayer;
import io.kindred.embedders.network.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Collects a network's layers as a source lists its operations, so that every source gives one
 * network the same form. Whatever does not fit throws {@link IllegalArgumentException}.
 */
final class Assembly {
  private static final int MAX_LAYERS = 2000;

  private final List<Layer> layers = new ArrayList<>();
  private final List<Shape> shapes = new ArrayList<>();
  private final Set<String> assumptions = new LinkedHashSet<>();

  /**
   * The latest stage that a residual link or a branch may read, and that therefore must stay as it
   * is.
   */
  private int saved = -1;

  /** For each feature of the vector reached, its place in the source; null if they agree. */
  private int @Nullable [] sourceOrder;

  /** The weights of the grouped convolutions so far, with their zeros. */
  private long filledIn;

  Assembly(Shape input) {
    shapes.add(input);
  }

  Shape shape() {
    return shapes.get(layers.size());
  }

  void assume(String assumption) {
    assumptions.add(assumption);
  }

  /** Marks the stage reached for a later {@link #link} or {@link #branch}. */
  int save() {
    if (sourceOrder != null) {
      throw new IllegalArgumentException("a residual link cannot start at a flattened Keras image");
    }
    saved = layers.size();
    return saved;
  }

  /** Adds a saved stage to the one reached. */
  void link(int stage) {
    if (!shapes.get(stage).equals(shape())) {
      throw new IllegalArgumentException("it adds " + shapes.get(stage) + " to " + shape());
    }
    add(new Residual(stage, Activation.IDENTITY));
  }

  /** Goes on from a saved stage. The one reached must be added back later. */
  void branch(int stage) {
    save();
    add(new Branch(stage, shapes.get(stage)));
    save();
  }

  /**
   * Adds a convolution whose outputs each read the channels of one group, as a full one whose other
   * weights are 0.
   */
  void addGrouped(Convolution layer, int groups) {
    if (groups == 1) {
      add(layer);
      return;
    }
    int channels = shape().units();
    if ((long) groups * layer.inputs() != channels || layer.outputs() % groups != 0) {
      throw new IllegalArgumentException(
          "its %s do not make %d groups on %s".formatted(layer.weight(), groups, shape()));
    }
    filledIn += (long) layer.weight().size() * groups;
    if (filledIn > Networks.MAX_WEIGHTS) {
      throw new IllegalArgumentException(
          "without their groups the convolutions have over " + Networks.MAX_WEIGHTS + " weights");
    }
    Weights kernel = layer.weight();
    int run = kernel.size() / layer.outputs();
    Weights full =
        Weights.generate(
            i -> {
              int output = i / run / groups;
              boolean own = i / run % groups == output / (layer.outputs() / groups);
              return own ? kernel.get(output * run + i % run) : 0;
            },
            layer.outputs(),
            channels,
            kernel.size(2),
            kernel.size(3));
    assume("a grouped convolution is a full one whose other weights are 0");
    add(layer.withWeights(full, layer.bias()));
  }

  void add(Layer layer) {
    if (layers.size() == MAX_LAYERS) {
      throw new IllegalArgumentException("the network has more than " + MAX_LAYERS + " layers");
    }
    shapes.add(layer.outputShape(shape()));
    layers.add(layer instanceof WeightedLayer weighted ? inOurOrder(weighted) : layer);
  }

  /** Takes the input in another shape, if nothing has read it yet. */
  boolean reshapeInput(Shape shape) {
    boolean possible = layers.isEmpty() && saved < 0 && shape.size() == shape().size();
    if (possible) {
      shapes.set(0, shape);
    }
    return possible;
  }

  /** Makes a vector, of an image channel after channel. */
  void flatten() {
    if (shape().rank() > 1 && !reshapeInput(Shape.of(shape().size()))) {
      add(new Flatten());
    }
  }

  /** Makes a vector for a source that lists an image pixel after pixel, as Keras does. */
  void flattenChannelsLast() {
    Shape image = shape();
    flatten();
    if (image.isImage() && !layers.isEmpty() && image.positions() > 1) {
      sourceOrder =
          IntStream.range(0, image.size())
              .map(i -> i % image.positions() * image.units() + i / image.positions())
              .toArray();
    }
  }

  /** Gives the activation to the last layer that can have it, else to a layer of its own. */
  void activate(Activation activation) {
    if (activation.equals(Activation.IDENTITY)) {
      return;
    }
    int stage = layers.size();
    while (isOpen(stage) && isOpen(stage - 1) && commutes(layers.get(stage - 1), activation)) {
      stage--;
    }
    if (!isOpen(stage)) {
      int units = shape().units();
      add(Normalisation.affine(Weights.generate(i -> 1, units), Weights.zeros(units)));
      stage = layers.size();
    }
    layers.set(stage - 1, layers.get(stage - 1).withActivation(activation));
  }

  /** Adds a constant to each neuron: to the last layer's bias where that is the same. */
  void shift(Weights offsets) {
    int stage = layers.size();
    if (isOpen(stage)
        && sourceOrder == null
        && layers.get(stage - 1) instanceof WeightedLayer last
        && !(last instanceof SelfAttention)) {
      Weights bias = Weights.generate(i -> last.bias().get(i) + offsets.get(i), offsets.size());
      layers.set(stage - 1, last.withWeights(last.weight(), bias));
    } else {
      add(Normalisation.affine(Weights.generate(i -> 1, offsets.size()), offsets));
    }
  }

  NeuralNetwork finish(String source) {
    if (sourceOrder != null) {
      assume("the output lists an image channel after channel");
    }
    NeuralNetwork network =
        new NeuralNetwork(source, shapes.get(0), layers, List.copyOf(assumptions));
    if (network.weightedLayers().isEmpty()) {
      throw new IllegalArgumentException("none of its layers has weights");
    }
    if (!network.weights().stream()
        .flatMapToDouble(each -> Arrays.stream(each.toDoubles()))
        .allMatch(Double::isFinite)) {
      throw new IllegalArgumentException("some of its weights are not finite");
    }
    return network;
  }

  private boolean isOpen(int stage) {
    return stage > Math.max(0, saved)
        && layers.get(stage - 1).activation().equals(Activation.IDENTITY);
  }

  /** Whether the activation may as well come before the layer. */
  private static boolean commutes(Layer layer, Activation activation) {
    boolean rises =
        Set.of(Activation.RELU, Activation.TANH, Activation.SIGMOID).contains(activation);
    return (layer instanceof Flatten && activation.isElementwise())
        || (layer instanceof Pooling pooling && pooling.kind() == Pooling.Kind.MAX && rises);
  }

  private WeightedLayer inOurOrder(WeightedLayer layer) {
    int[] order = sourceOrder;
    if (order == null) {
      return layer;
    }
    Weights weight =
        Weights.generate(
            i -> layer.weight().get(i - i % order.length + order[i % order.length]),
            layer.weight().shape());
    if (layer instanceof Normalisation) {
      return layer.withWeights(
          weight, Weights.generate(i -> layer.bias().get(order[i]), order.length));
    }
    sourceOrder = null;
    return layer.withWeights(weight, layer.bias());
  }
}
