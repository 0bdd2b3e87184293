package io.kindred.embedders.nnformer;

import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.text.Words;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A node's label, such as {@code conv kernel=3 stride=1 shape=1x16x32x32 flops=4718592}: a type,
 * and then any numbers by name. All but these four are attributes: the output's {@code shape}, and
 * the costs {@code flops}, {@code parameters} and {@code traffic}.
 *
 * @param attributes in the order written
 * @param costs in the order of {@link #COSTS}
 */
record Operation(double[] attributes, double[] shape, double[] costs) {
  static final int MOST_ATTRIBUTES = 8;
  static final int MOST_AXES = 4;
  static final List<String> COSTS = List.of("flops", "parameters", "traffic");

  /** The label up to its first named number. */
  static String type(String label) {
    int equals = label.indexOf('=');
    int end = equals < 0 ? -1 : label.lastIndexOf(' ', equals);
    return end < 0 ? label : label.substring(0, end);
  }

  static boolean anyShapeIn(Graph graph) {
    return IntStream.range(0, graph.nodeCount())
        .anyMatch(node -> graph.nodeLabel(node).contains(" shape="));
  }

  /**
   * Reads the numbers of a label.
   *
   * @throws KindredException if one is malformed, or there are too many
   */
  static Operation parse(String label) {
    double[] shape = {};
    double[] costs = new double[COSTS.size()];
    DoubleStream.Builder attributes = DoubleStream.builder();
    for (String field : Words.split(label.substring(type(label).length()), Integer.MAX_VALUE)) {
      String name = field.substring(0, Math.max(0, field.indexOf('=')));
      double[] values = numbers(field.substring(field.indexOf('=') + 1), label);
      if (name.equals("shape")) {
        shape = values;
      } else if (COSTS.contains(name)) {
        costs[COSTS.indexOf(name)] = Arrays.stream(values).reduce(1, (a, b) -> a * b);
      } else {
        Arrays.stream(values).forEach(attributes);
      }
    }
    Operation operation = new Operation(attributes.build().toArray(), shape, costs);
    if (operation.attributes.length > MOST_ATTRIBUTES || shape.length > MOST_AXES) {
      throw new KindredException(
          "the operation %s has over %d attributes or %d axes"
              .formatted(Words.quote(label), MOST_ATTRIBUTES, MOST_AXES));
    }
    return operation;
  }

  private static double[] numbers(String text, String label) {
    try {
      double[] values =
          Arrays.stream(text.split("x", -1))
              .map(BigDecimal::new)
              .mapToDouble(BigDecimal::doubleValue)
              .toArray();
      if (Arrays.stream(values).allMatch(Double::isFinite)) {
        return values;
      }
    } catch (NumberFormatException e) {
      // It is refused below, as a number out of range is.
    }
    throw new KindredException(
        "the operation %s has %s where a number such as 3 or 1x16x32x32 belongs"
            .formatted(Words.quote(label), Words.quote(text)));
  }
}
