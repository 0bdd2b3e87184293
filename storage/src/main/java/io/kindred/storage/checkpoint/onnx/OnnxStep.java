package io.kindred.storage.checkpoint.onnx;

import io.kindred.storage.checkpoint.OperationGraph.Operation;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * An operation with what is known of the tensors before it. Asking for anything that is unknown, or
 * that does not fit, throws an {@link IllegalArgumentException}.
 *
 * @param values of the small tensors that do not depend on the model's inputs, such as sizes
 */
record OnnxStep(
    Operation operation,
    List<String> outputs,
    Map<String, long[]> shapes,
    Map<String, double[]> values) {

  String type() {
    return operation.type();
  }

  int inputCount() {
    return operation.inputs().size();
  }

  boolean has(int input) {
    return input < inputCount() && !operation.inputs().get(input).isEmpty();
  }

  boolean hasAttribute(String name) {
    return operation.attributes().asMap().containsKey(name);
  }

  /** A copy of an input's shape. */
  long[] shape(int input) {
    return known(shapes, input).clone();
  }

  double[] value(int input) {
    return known(values, input);
  }

  long[] integers(int input) {
    return Arrays.stream(value(input)).mapToLong(value -> (long) value).toArray();
  }

  /** A list that older versions of ONNX give as an attribute, and newer ones as an input. */
  long[] integers(String attribute, int input) {
    if (has(input)) {
      return integers(input);
    }
    Object list = operation.attributes().asMap().getOrDefault(attribute, List.of());
    require(list instanceof List);
    return ((List<?>) list).stream().mapToLong(item -> ((Number) item).longValue()).toArray();
  }

  /** One entry of an attribute that has one for each axis. */
  long entry(String attribute, int position, int fallback) {
    int[] entries = operation.integers(attribute);
    return position < entries.length ? entries[position] : fallback;
  }

  /** The attribute {@code axis}, among those of the first input. */
  int axis(int fallback) {
    return axis(entry("axis", 0, fallback), shape(0).length);
  }

  /** An axis that may be counted from the end. */
  static int axis(long written, int rank) {
    return Objects.checkIndex((int) (written < 0 ? written + rank : written), rank);
  }

  static long size(long[] shape) {
    return Arrays.stream(shape).reduce(1, Math::multiplyExact);
  }

  static void require(boolean fits) {
    if (!fits) {
      throw new IllegalArgumentException("the operation does not fit its inputs");
    }
  }

  private <T> T known(Map<String, T> facts, int input) {
    T fact = has(input) ? facts.get(operation.inputs().get(input)) : null;
    if (fact == null) {
      throw new IllegalArgumentException("input " + input + " is unknown");
    }
    return fact;
  }
}
