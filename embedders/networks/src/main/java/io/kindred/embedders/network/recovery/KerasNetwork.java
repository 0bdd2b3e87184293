package io.kindred.embedders.network.recovery;

import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.Normalisation;
import io.kindred.embedders.network.Pooling;
import io.kindred.embedders.network.Shape;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.network.Window;
import io.kindred.embedders.network.recovery.StoredLayer.Role;
import io.kindred.storage.checkpoint.OperationGraph;
import io.kindred.storage.checkpoint.OperationGraph.Operation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The network in a Keras configuration. Its images are taken channel after channel. */
final class KerasNetwork extends GraphWalk {
  private static final List<Role> ROLES = List.of(Role.WEIGHT, Role.BIAS);

  /** Whether steps by channels is an image of one row, and not tokens by features. */
  private final boolean oneRow;

  private KerasNetwork(OperationGraph graph, Shape input) {
    super(graph, graph.operations(), input);
    oneRow = convolvesInOneDimension(graph);
  }

  static Assembly assemble(OperationGraph graph, NetworkDescription description) {
    Shape input =
        inputSizes(graph)
            .map(
                sizes ->
                    channelsFirst(
                        convolvesInOneDimension(graph) && sizes.length == 2
                            ? new int[] {1, sizes[0], sizes[1]}
                            : sizes))
            .or(description::input)
            .orElseThrow(GraphWalk::noInput);
    return new KerasNetwork(graph, input).walk();
  }

  private static boolean convolvesInOneDimension(OperationGraph graph) {
    return graph.operations().stream().anyMatch(layer -> layer.type().equals("Conv1D"));
  }

  private static Shape channelsFirst(int[] sizes) {
    return sizes.length == 3 ? Shape.of(sizes[2], sizes[0], sizes[1]) : Shape.of(sizes);
  }

  @Override
  void follow(Operation layer) {
    if (layer.text("data_format", "").equals("channels_first")) {
      throw new IllegalArgumentException("data_format channels_first is not supported");
    }
    switch (layer.type()) {
      case "Dense" -> assembly.add(stored(layer, true, ROLES).dense());
      case "Conv1D", "Conv2D" ->
          assembly.addGrouped(
              stored(layer, true, ROLES).convolution(kernel -> window(layer, kernel, 1)),
              (int) layer.number("groups", 1));
      case "DepthwiseConv2D" ->
          assembly.addGrouped(
              stored(layer, true, ROLES).depthwise(kernel -> window(layer, kernel, 1)),
              assembly.shape().units());
      case "BatchNormalization" ->
          assembly.add(gains(layer).batchNorm(assembly.shape().units(), epsilon(layer)));
      case "LayerNormalization" -> {
        require(layer, "rms_scaling", 0);
        assembly.add(gains(layer).layerNorm(assembly.shape().units(), epsilon(layer)));
      }
      case "MaxPooling1D", "MaxPooling2D" -> pool(layer, Pooling.Kind.MAX);
      case "AveragePooling1D", "AveragePooling2D" -> pool(layer, Pooling.Kind.AVERAGE);
      case "GlobalMaxPooling1D", "GlobalMaxPooling2D" -> poolAll(layer, Pooling.Kind.MAX);
      case "GlobalAveragePooling1D", "GlobalAveragePooling2D" ->
          poolAll(layer, Pooling.Kind.AVERAGE);
      case "Flatten" -> assembly.flattenChannelsLast();
      case "Add" -> link(layer);
      case "Rescaling" -> rescale(layer);
      case "ReLU" -> assembly.activate(relu(layer));
      case "LeakyReLU" ->
          assembly.activate(
              new Activation(
                  Activation.Kind.LEAKY_RELU,
                  layer.number("negative_slope", layer.number("alpha", 0.3))));
      case "ELU" ->
          assembly.activate(new Activation(Activation.Kind.ELU, layer.number("alpha", 1)));
      case "Softmax" -> {
        requireLastAxis(layer);
        assembly.activate(Activation.of(Activation.Kind.SOFTMAX));
      }
      case "Activation",
          "Dropout",
          "SpatialDropout1D",
          "SpatialDropout2D",
          "GaussianNoise",
          "Identity" -> {}
      default -> throw unsupported();
    }
    assembly.activate(activation(layer.text("activation", "linear")));
  }

  private static Activation activation(String name) {
    return switch (name) {
      case "linear" -> Activation.IDENTITY;
      case "gelu" -> Activation.EXACT_GELU;
      case "swish" -> Activation.SILU;
      case "leaky_relu" -> new Activation(Activation.Kind.LEAKY_RELU, 0.2);
      default ->
          new Step(name, Map.of())
              .activation()
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          "the activation '" + name + "' is not supported"));
    };
  }

  private static Activation relu(Operation layer) {
    if (layer.attributes().asMap().containsKey("max_value") || layer.number("threshold", 0) != 0) {
      throw new IllegalArgumentException("a max_value or a threshold is not supported");
    }
    double slope = layer.number("negative_slope", 0);
    return slope == 0 ? Activation.RELU : new Activation(Activation.Kind.LEAKY_RELU, slope);
  }

  /** A normalisation's tensors, of which the first two may be switched off. */
  private StoredLayer gains(Operation layer) {
    requireLastAxis(layer);
    List<Role> roles = new ArrayList<>(List.of(Role.values()));
    if (layer.number("scale", 1) == 0) {
      roles.remove(Role.WEIGHT);
    }
    if (layer.number("center", 1) == 0) {
      roles.remove(Role.BIAS);
    }
    return stored(layer, true, roles);
  }

  /** Keras counts no axis for the one row of a 1-d image. */
  private void requireLastAxis(Operation layer) {
    Shape shape = assembly.shape();
    int last = oneRow && shape.isImage() ? 2 : shape.rank();
    if (!Arrays.equals(layer.integers("axis"), new int[] {last})) {
      requireAxis(layer, -1, shape.rank());
    }
  }

  private static double epsilon(Operation layer) {
    return layer.number("epsilon", StoredLayer.KERAS_EPSILON);
  }

  private void rescale(Operation layer) {
    int units = assembly.shape().units();
    assembly.add(
        Normalisation.affine(
            Weights.generate(i -> layer.number("scale", 1), units),
            Weights.generate(i -> layer.number("offset", 0), units)));
  }

  private void pool(Operation layer, Pooling.Kind kind) {
    int[] size =
        layer.type().endsWith("1D")
            ? layer.integers("pool_size", 2)
            : layer.integers("pool_size", 2, 2);
    assembly.add(new Pooling(kind, window(layer, windowOf(size), size), Activation.IDENTITY));
  }

  private void poolAll(Operation layer, Pooling.Kind kind) {
    assembly.add(Pooling.global(kind, assembly.shape()));
    if (layer.number("keepdims", 0) == 0) {
      assembly.flatten();
    }
  }

  private Window window(Operation layer, Window kernel, int... usualStrides) {
    Window moving =
        kernel
            .withStrides(inPlane(layer.integers("strides", usualStrides)))
            .withDilations(inPlane(layer.integers("dilation_rate", 1)));
    int reach = (moving.columns().size() - 1) * moving.columns().dilation();
    return switch (layer.text("padding", "valid")) {
      case "same" -> moving.same(assembly.shape());
      case "causal" -> moving.withPaddings(new int[] {0, reach, 0, 0});
      default -> moving;
    };
  }
}
