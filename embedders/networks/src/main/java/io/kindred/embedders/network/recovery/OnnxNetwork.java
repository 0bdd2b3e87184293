package io.kindred.embedders.network.recovery;

import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.Dense;
import io.kindred.embedders.network.Normalisation;
import io.kindred.embedders.network.Pooling;
import io.kindred.embedders.network.Shape;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.network.Window;
import io.kindred.embedders.network.recovery.StoredLayer.Role;
import io.kindred.storage.checkpoint.OperationGraph;
import io.kindred.storage.checkpoint.OperationGraph.Operation;
import io.kindred.storage.checkpoint.StoredTensor;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** The network in an ONNX graph. */
final class OnnxNetwork extends GraphWalk {
  private static final List<Role> ROLES = List.of(Role.values());

  /** The nodes that work out sizes, as {@code x.view(x.size(0), -1)} leaves them, by result. */
  private final Map<String, Operation> sizing;

  /** Whether channels by length is an image of one row, and not tokens by features. */
  private final boolean oneRow;

  private OnnxNetwork(OperationGraph graph, Map<String, Operation> sizing, Shape input) {
    super(
        graph,
        SpelledGelu.join(
            graph.operations().stream().filter(each -> !sizing.containsKey(each.output())).toList(),
            graph.constants()),
        input);
    this.sizing = sizing;
    oneRow = convolvesInOneDimension(graph);
  }

  static Assembly assemble(OperationGraph graph, NetworkDescription description) {
    Shape input =
        inputSizes(graph).map(Shape::of).or(description::input).orElseThrow(GraphWalk::noInput);
    Map<String, Operation> sizing = new HashMap<>();
    for (Operation operation : graph.operations()) {
      boolean arranges = Set.of("Gather", "Unsqueeze", "Concat").contains(operation.type());
      if (operation.type().equals("Shape")
          || (arranges
              && operation.inputs().stream()
                  .allMatch(
                      name -> sizing.containsKey(name) || graph.constants().containsKey(name)))) {
        sizing.put(operation.output(), operation);
      }
    }
    return new OnnxNetwork(graph, sizing, convolvesInOneDimension(graph) ? inOneRow(input) : input)
        .walk();
  }

  private static boolean convolvesInOneDimension(OperationGraph graph) {
    return graph.operations().stream()
        .filter(each -> each.type().equals("Conv") && each.inputs().size() > 1)
        .map(each -> graph.constants().get(each.inputs().get(1)))
        .anyMatch(kernel -> kernel != null && kernel.shape().length == 3);
  }

  private static Shape inOneRow(Shape shape) {
    return shape.rank() == 2 ? Shape.of(shape.size(0), 1, shape.size(1)) : shape;
  }

  @Override
  void follow(Operation operation) {
    Shape shape = assembly.shape();
    switch (operation.type()) {
      case "Gemm", "MatMul" -> dense(operation);
      case "Conv" ->
          assembly.addGrouped(
              stored(operation, false, ROLES).convolution(kernel -> window(operation, kernel)),
              (int) operation.number("group", 1));
      case "BatchNormalization" -> {
        require(operation, "training_mode", 0);
        if (shape.rank() == 2) {
          throw new IllegalArgumentException("it takes a vector or an image, not " + shape);
        }
        assembly.add(
            stored(operation, false, ROLES)
                .batchNorm(shape.units(), operation.number("epsilon", StoredLayer.EPSILON)));
      }
      case "LayerNormalization" -> {
        requireAxis(operation, -1, shape.rank());
        assembly.add(
            stored(operation, false, ROLES)
                .layerNorm(shape.units(), operation.number("epsilon", StoredLayer.EPSILON)));
      }
      case "MaxPool" -> pool(operation, Pooling.Kind.MAX);
      case "AveragePool" -> pool(operation, Pooling.Kind.AVERAGE);
      case "GlobalMaxPool" -> assembly.add(Pooling.global(Pooling.Kind.MAX, shape));
      case "GlobalAveragePool" -> assembly.add(Pooling.global(Pooling.Kind.AVERAGE, shape));
      case "Flatten" -> {
        requireAxis(operation, 1, 1);
        assembly.flatten();
      }
      case "Reshape" -> reshape(operation);
      case "Pad" -> requireNoPadding(operation);
      case "Add", "Sub", "Mul", "Div" -> arithmetic(operation);
      case "Identity", "Dropout" -> {}
      default -> assembly.activate(activation(operation));
    }
  }

  private Activation activation(Operation operation) {
    return switch (operation.type()) {
      case "Relu" -> Activation.RELU;
      case "Tanh" -> Activation.TANH;
      case "Sigmoid" ->
          absorb("Mul", operation.inputs().get(0)) ? Activation.SILU : Activation.SIGMOID;
      case "Sin" -> Activation.sine(1);
      case "Gelu" ->
          Optional.ofNullable(SpelledGelu.FORMS.get(operation.text("approximate", "none")))
              .orElseThrow(GraphWalk::unsupported);
      case "Softplus" -> Activation.of(Activation.Kind.SOFTPLUS);
      case "LeakyRelu" ->
          new Activation(Activation.Kind.LEAKY_RELU, operation.number("alpha", 0.01));
      case "Elu" -> new Activation(Activation.Kind.ELU, operation.number("alpha", 1));
      case "Softmax", "LogSoftmax" -> {
        requireAxis(operation, -1, assembly.shape().rank());
        yield Activation.of(
            operation.type().equals("Softmax")
                ? Activation.Kind.SOFTMAX
                : Activation.Kind.LOG_SOFTMAX);
      }
      default -> throw unsupported();
    };
  }

  private void dense(Operation operation) {
    require(operation, "transA", 0);
    Dense dense = stored(operation, operation.number("transB", 0) == 0, ROLES).dense();
    double alpha = operation.number("alpha", 1);
    double beta = operation.number("beta", 1);
    if (assembly.shape().size() == dense.inputs()) {
      assembly.flatten();
    }
    assembly.add(
        dense.withWeights(dense.weight().map(w -> alpha * w), dense.bias().map(b -> beta * b)));
  }

  private void pool(Operation operation, Pooling.Kind kind) {
    require(operation, "ceil_mode", 0);
    Window window = window(operation, windowOf(operation.integers("kernel_shape")));
    if (!window.equals(window.withPadding(0))) {
      require(operation, "count_include_pad", 0);
    }
    assembly.add(new Pooling(kind, window, Activation.IDENTITY));
  }

  private Window window(Operation operation, Window kernel) {
    Window moving =
        kernel
            .withStrides(inPlane(operation.integers("strides", 1)))
            .withDilations(inPlane(operation.integers("dilations", 1)));
    int[] pads = operation.integers("pads", 0, 0);
    String padding = operation.text("auto_pad", "NOTSET");
    return switch (padding) {
      case "NOTSET", "VALID" ->
          moving.withPaddings(pads.length == 2 ? new int[] {0, pads[0], 0, pads[1]} : pads);
      case "SAME_UPPER" -> moving.same(assembly.shape());
      default -> throw new IllegalArgumentException("auto_pad " + padding + " is not supported");
    };
  }

  /** PyTorch writes a padding of nothing before each average pool. */
  private void requireNoPadding(Operation operation) {
    require(operation, "pads", 0);
    if (operation.inputs().size() > 1
        && Arrays.stream(integers(operation)).anyMatch(size -> size != 0)) {
      throw unsupported();
    }
  }

  private void reshape(Operation operation) {
    Operation computed =
        operation.inputs().size() > 1 ? sizing.get(operation.inputs().get(1)) : null;
    if (computed != null && computed.type().equals("Concat") && computed.inputs().size() == 2) {
      assembly.flatten();
      return;
    }
    int[] sizes = integers(operation);
    if (sizes.length == 2 && (sizes[1] == -1 || sizes[1] == assembly.shape().size())) {
      assembly.flatten();
      return;
    }
    Shape wanted = Shape.of(Arrays.copyOfRange(sizes, 1, sizes.length));
    if (!assembly.reshapeInput(oneRow ? inOneRow(wanted) : wanted)) {
      throw new IllegalArgumentException(
          "only flattening is supported, not " + Arrays.toString(sizes));
    }
  }

  private int[] integers(Operation operation) {
    float[] values =
        constant(operation, 1)
            .orElseThrow(() -> new IllegalArgumentException("its sizes are not constants"))
            .toFloats();
    return IntStream.range(0, values.length).map(i -> (int) values[i]).toArray();
  }

  private void arithmetic(Operation operation) {
    String type = operation.type();
    boolean commutes = type.equals("Add") || type.equals("Mul");
    Optional<StoredTensor> operand =
        constant(operation, 1).or(() -> constant(operation, 0).filter(first -> commutes));
    if (operand.isEmpty() && type.equals("Add")) {
      link(operation);
      return;
    }
    Weights values =
        StoredLayer.read(
            operand.orElseThrow(
                () -> new IllegalArgumentException("its second operand must be a constant")));
    if (type.equals("Mul") && values.size() == 1 && absorb("Sin")) {
      assembly.activate(Activation.sine(values.get(0)));
    } else if (type.equals("Mul") || type.equals("Div")) {
      Weights gains = perUnit(type.equals("Mul") ? values : values.map(value -> 1 / value));
      assembly.add(Normalisation.affine(gains, Weights.zeros(gains.size())));
    } else if (Arrays.stream(values.toDoubles()).anyMatch(value -> value != 0)) {
      assembly.shift(perUnit(type.equals("Add") ? values : values.map(value -> -value)));
    }
  }

  /** A constant that broadcasts to one value for each neuron or channel. */
  private Weights perUnit(Weights values) {
    Shape shape = assembly.shape();
    int axis = values.rank() - (!shape.isImage() ? 1 : oneRow ? 2 : 3);
    boolean alongUnits =
        axis >= 0 && values.size(axis) == shape.units() && values.size() == shape.units();
    boolean alongInput =
        !alongUnits
            && values.size() == shape.size()
            && shape.units() == 1
            && shape.size(shape.rank() - 1) == shape.size();
    // MATLAB gives a vector as an image of one row.
    if (values.size() > 1
        && !alongUnits
        && !(alongInput && assembly.reshapeInput(Shape.of(shape.size())))) {
      throw new IllegalArgumentException(
          "its constant is not one value for each neuron of " + shape);
    }
    return Weights.generate(i -> values.get(i % values.size()), assembly.shape().units());
  }
}
