package io.kindred.storage.checkpoint.onnx;

import static io.kindred.storage.checkpoint.onnx.OnnxFields.GRAPH_INITIALIZER;
import static io.kindred.storage.checkpoint.onnx.OnnxFields.GRAPH_INPUT;
import static io.kindred.storage.checkpoint.onnx.OnnxFields.GRAPH_OUTPUT;
import static io.kindred.storage.checkpoint.onnx.OnnxFields.NODE_OUTPUT;
import static io.kindred.storage.checkpoint.onnx.OnnxFields.VALUE_NAME;
import static io.kindred.storage.checkpoint.onnx.OnnxStep.require;

import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Follows the shapes of an ONNX graph's tensors from its inputs, one node after another. Exporters
 * compute the arguments of {@code Reshape} in the graph, so short lists of numbers are followed
 * too. Where no rule applies, a shape is the one that the file declares, or stays unknown.
 */
final class OnnxShapes {
  private static final int GRAPH_VALUE_INFO = 13;

  /** Enough for the pads of any tensor. */
  private static final int MOST_VALUES = 2 * TensorHeader.MAX_RANK;

  private final Map<String, long[]> shapes = new HashMap<>();
  private final Map<String, double[]> values = new HashMap<>();
  private final Set<String> constants = new HashSet<>();
  private final OnnxValues typedValues;
  private boolean assumesBatch;

  OnnxShapes(ProtoMessage graph) {
    // Values in other files are never asked for, so the model's own path is not needed.
    typedValues = new OnnxValues(Path.of(""), graph.bytes().place());
    for (int field : List.of(GRAPH_VALUE_INFO, GRAPH_OUTPUT, GRAPH_INPUT)) {
      for (ProtoMessage declared : graph.messages(field)) {
        long[] shape = OnnxOperations.sizes(declared).stream().mapToLong(Long::longValue).toArray();
        if (field == GRAPH_INPUT && shape.length > 0 && shape[0] == 0) {
          shape[0] = 1;
          assumesBatch = true;
        }
        if (shape.length > 0 && isPossible(shape)) {
          shapes.put(declared.text(VALUE_NAME), shape);
        }
      }
    }
    graph.messages(GRAPH_INITIALIZER).forEach(tensor -> addConstant(OnnxTensor.of(tensor)));
  }

  /** Whether an input leaves the size of its batch open, which is then taken as 1. */
  boolean assumesBatch() {
    return assumesBatch;
  }

  boolean isConstant(String tensor) {
    return constants.contains(tensor);
  }

  /** Works out the outputs of a node, whose inputs' nodes have been taken. */
  OnnxStep take(ProtoMessage node) {
    OnnxStep step =
        new OnnxStep(OnnxOperations.operation(node), node.texts(NODE_OUTPUT), shapes, values);
    String first = step.operation().output();
    if (step.type().equals("Constant")) {
      OnnxTensor.ofConstant(first, node).ifPresent(this::addConstant);
      return step;
    }
    for (int i = 0; i < step.outputs().size(); i++) {
      int output = i;
      ifKnown(() -> shapeOf(step, output))
          .filter(OnnxShapes::isPossible)
          .ifPresent(shape -> shapes.put(step.outputs().get(output), shape));
    }
    ifKnown(() -> valueOf(step))
        .filter(value -> value.length <= MOST_VALUES)
        .ifPresent(value -> values.put(first, value));
    return step;
  }

  /** Nothing if an input is unknown, or if a rule does not fit the file's numbers. */
  static <T> Optional<T> ifKnown(Supplier<T> rule) {
    try {
      return Optional.of(rule.get());
    } catch (IllegalArgumentException | IndexOutOfBoundsException | ArithmeticException unknown) {
      return Optional.empty();
    }
  }

  private static boolean isPossible(long[] shape) {
    return shape.length <= TensorHeader.MAX_RANK
        && Arrays.stream(shape).allMatch(size -> size > 0)
        && ifKnown(() -> OnnxStep.size(shape)).isPresent();
  }

  private void addConstant(OnnxTensor tensor) {
    TensorHeader header = tensor.header();
    constants.add(header.name());
    shapes.put(header.name(), header.shape());
    if (header.size() == 0) {
      values.put(header.name(), new double[0]);
    } else if (header.shape().length <= 1
        && header.size() <= MOST_VALUES
        && tensor.external().isEmpty()) {
      tensor.open(typedValues).ifPresent(stored -> values.put(header.name(), read(stored)));
    }
  }

  private static double[] read(StoredTensor tensor) {
    double[] read = new double[(int) tensor.size()];
    tensor.read(0, read, 0, read.length);
    return read;
  }

  private static long[] shapeOf(OnnxStep step, int output) {
    if (output > 0 && step.type().equals("DynamicQuantizeLinear")) {
      return new long[0];
    }
    require(output == 0 || step.type().equals("Split"));
    return LayoutShapes.of(step, output).orElseGet(() -> ArithmeticShapes.of(step));
  }

  /** Only scalars and lists have values. */
  private static double[] valueOf(OnnxStep step) {
    return switch (step.type()) {
      case "Shape" -> Arrays.stream(LayoutShapes.sizes(step)).asDoubleStream().toArray();
      case "Identity", "Cast", "Squeeze" -> step.value(0);
      case "Unsqueeze", "Reshape" -> {
        require(shapeOf(step, 0).length <= 1);
        yield step.value(0);
      }
      case "Concat" ->
          IntStream.range(0, step.inputCount())
              .mapToObj(step::value)
              .flatMapToDouble(Arrays::stream)
              .toArray();
      case "Gather" -> pick(step.value(0), Arrays.stream(step.integers(1)));
      case "Slice" -> {
        LayoutShapes.Range range = LayoutShapes.ranges(step).get(0);
        yield pick(
            step.value(0),
            LongStream.range(0, range.count()).map(i -> range.start() + i * range.stride()));
      }
      case "Floor" -> Arrays.stream(step.value(0)).map(Math::floor).toArray();
      case "Add" -> combine(step, Double::sum);
      case "Sub" -> combine(step, (a, b) -> a - b);
      case "Mul" -> combine(step, (a, b) -> a * b);
      case "Div" -> combine(step, OnnxShapes::quotient);
      default -> throw new IllegalArgumentException("no rule for " + step.type());
    };
  }

  private static double[] pick(double[] list, LongStream positions) {
    return positions.mapToDouble(at -> list[OnnxStep.axis(at, list.length)]).toArray();
  }

  /** Types are not followed, and whole numbers are taken for integers, as sizes are. */
  private static double quotient(double dividend, double divisor) {
    boolean whole = dividend == Math.rint(dividend) && divisor == Math.rint(divisor);
    return whole ? Math.floor(dividend / divisor) : dividend / divisor;
  }

  private static double[] combine(OnnxStep step, DoubleBinaryOperator operator) {
    double[] left = step.value(0);
    double[] right = step.value(1);
    return IntStream.range(0, Math.max(left.length, right.length))
        .mapToDouble(i -> operator.applyAsDouble(left[i % left.length], right[i % right.length]))
        .toArray();
  }
}
