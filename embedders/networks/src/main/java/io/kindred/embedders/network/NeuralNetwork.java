package io.kindred.embedders.network;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A network that can be run: layers in order, with their weights. Immutable.
 *
 * <p>A <em>stage</em> is a place between layers. Stage 0 is the input, and stage {@code i + 1} is
 * what layer {@code i} gives. {@link TapeForward} runs a network differentiably.
 *
 * @param source the model's name, for messages
 * @param assumptions what its file did not say and was guessed, a phrase each
 */
@PublicApi(Tier.ADVANCED)
public record NeuralNetwork(
    String source, Shape input, List<Layer> layers, List<String> assumptions) {
  /** Throws {@link IllegalArgumentException}, naming the layer, unless the layers fit together. */
  public NeuralNetwork {
    layers = List.copyOf(layers);
    assumptions = List.copyOf(assumptions);
    if (layers.isEmpty()) {
      throw new IllegalArgumentException("a network needs a layer");
    }
    shapes(input, layers);
    requireNoDeadEnd(layers);
  }

  /** A network made in memory. */
  public static NeuralNetwork of(Shape input, List<? extends Layer> layers) {
    return new NeuralNetwork("network", input, List.copyOf(layers), List.of());
  }

  /**
   * Dense layers with a linear output.
   *
   * @param weights each layer's {@code [outputs, inputs]} weight, then its bias
   */
  public static NeuralNetwork mlp(Activation hidden, List<Weights> weights) {
    List<Dense> layers = new ArrayList<>();
    for (int i = 0; i < weights.size(); i += 2) {
      layers.add(
          new Dense(
              weights.get(i),
              weights.get(i + 1),
              i + 2 < weights.size() ? hidden : Activation.IDENTITY));
    }
    return of(Shape.of(layers.get(0).inputs()), layers);
  }

  /** The shape at each stage. */
  public List<Shape> shapes() {
    return shapes(input, layers);
  }

  public Shape output() {
    return shapes().get(layers.size());
  }

  public List<WeightedLayer> weightedLayers() {
    return layers.stream()
        .filter(WeightedLayer.class::isInstance)
        .map(WeightedLayer.class::cast)
        .toList();
  }

  /** Each weighted layer's weight, then its bias. */
  public List<Weights> weights() {
    return weightedLayers().stream()
        .flatMap(layer -> Stream.of(layer.weight(), layer.bias()))
        .toList();
  }

  public long parameterCount() {
    return weights().stream().mapToLong(Weights::size).sum();
  }

  /** All of {@link #weights}, one after another. */
  public float[] flattened() {
    FloatBuffer all = FloatBuffer.allocate(Math.toIntExact(parameterCount()));
    weights().forEach(each -> all.put(each.toFloats()));
    return all.array();
  }

  /** For each of {@link #flattened}, which of {@link #weights} holds it. */
  public int[] arrayOfEachParameter() {
    int[] arrays = new int[Math.toIntExact(parameterCount())];
    int from = 0;
    int array = 0;
    for (Weights each : weights()) {
      Arrays.fill(arrays, from, from + each.size(), array++);
      from += each.size();
    }
    return arrays;
  }

  /** Whether it is dense layers on a vector, and nothing else. */
  public boolean isMlp() {
    return input.rank() == 1 && layers.stream().allMatch(Dense.class::isInstance);
  }

  /** This network with other values, in the order of {@link #weights}. */
  public NeuralNetwork withWeights(List<Weights> replacements) {
    if (replacements.size() != weights().size()) {
      throw new IllegalArgumentException(
          replacements.size() + " arrays in place of " + weights().size());
    }
    Iterator<Weights> next = replacements.iterator();
    List<Layer> changed = new ArrayList<>(layers);
    changed.replaceAll(
        layer ->
            layer instanceof WeightedLayer old ? old.withWeights(next.next(), next.next()) : layer);
    return new NeuralNetwork(source, input, changed, assumptions);
  }

  /** This network with other values, in the order of {@link #flattened}. */
  public NeuralNetwork withFlattened(float[] values) {
    if (values.length != parameterCount()) {
      throw new IllegalArgumentException(values.length + " values in place of " + parameterCount());
    }
    FloatBuffer next = FloatBuffer.wrap(values);
    return withWeights(
        weights().stream().map(old -> Weights.generate(i -> next.get(), old.shape())).toList());
  }

  public NeuralNetwork withLayer(int index, Layer replacement) {
    List<Layer> changed = new ArrayList<>(layers);
    changed.set(index, replacement);
    return new NeuralNetwork(source, input, changed, assumptions);
  }

  public NeuralNetwork withSource(String name) {
    return new NeuralNetwork(name, input, layers, assumptions);
  }

  /** The output for one example. */
  public double[] apply(double... example) {
    return trace(example).output();
  }

  /** Every neuron's values for one example. */
  public Trace<double[]> trace(double... example) {
    return PlainForward.run(this, example);
  }

  static List<Shape> shapes(Shape input, List<Layer> layers) {
    List<Shape> shapes = new ArrayList<>(List.of(input));
    for (Layer layer : layers) {
      try {
        shapes.add(next(shapes, layer));
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(
            "layer %d (%s): %s".formatted(shapes.size(), layer.label(), e.getMessage()), e);
      }
    }
    return shapes;
  }

  private static Shape next(List<Shape> earlier, Layer layer) {
    Shape shape = layer.outputShape(earlier.get(earlier.size() - 1));
    if (layer instanceof Residual link) {
      requireStage(earlier, link.from(), shape);
    } else if (layer instanceof Branch branch) {
      requireStage(earlier, branch.from(), shape);
    }
    if (shape.isImage() && !layer.activation().isElementwise()) {
      throw new IllegalArgumentException(layer.activation() + " cannot take an image");
    }
    return shape;
  }

  /** Weights that reach no output would have no gradient. */
  private static void requireNoDeadEnd(List<Layer> layers) {
    Set<Integer> read = new HashSet<>();
    for (int stage = layers.size() - 1; stage >= 0; stage--) {
      if (layers.get(stage) instanceof Residual link) {
        read.add(link.from());
      } else if (layers.get(stage) instanceof Branch branch) {
        read.add(branch.from());
        if (!read.contains(stage)) {
          throw new IllegalArgumentException(
              "layer %d (branch): what came before it is never added back".formatted(stage + 1));
        }
      }
    }
  }

  private static void requireStage(List<Shape> earlier, int stage, Shape shape) {
    if (stage < 0 || stage >= earlier.size() || !earlier.get(stage).equals(shape)) {
      throw new IllegalArgumentException(
          "stage " + stage + " is no earlier stage of the shape " + shape);
    }
  }
}
