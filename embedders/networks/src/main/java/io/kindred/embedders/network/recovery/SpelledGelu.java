package io.kindred.embedders.network.recovery;

import io.kindred.embedders.network.Activation;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.OperationGraph.Operation;
import io.kindred.storage.checkpoint.StoredTensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;

/**
 * Finds GELU where ONNX before opset 20 spells it out in arithmetic, and puts one Gelu node in its
 * place. Exporters order the factors differently, so a run of nodes is known by what it computes.
 */
final class SpelledGelu {
  /** The tanh form takes nine nodes. */
  private static final int MAX_NODES = 12;

  private static final double[] POINTS = {-3.1, -1.7, -0.6, 0.3, 1.2, 2.6, 9};

  /** Above the rounding of stored constants, and below the gap between the two forms. */
  private static final double TOLERANCE = 5e-5;

  /** By the value of a Gelu node's attribute {@code approximate}. */
  static final Map<String, Activation> FORMS =
      Map.of("none", Activation.EXACT_GELU, "tanh", Activation.GELU);

  private static final Map<String, DoubleBinaryOperator> ARITHMETIC =
      Map.of(
          "Add", (a, b) -> a + b,
          "Mul", (a, b) -> a * b,
          "Div", (a, b) -> a / b,
          "Pow", Math::pow,
          "Erf", (a, unused) -> Erf.erf(a),
          "Tanh", (a, unused) -> Math.tanh(a));

  private record Found(Operation node, int nodes) {}

  private SpelledGelu() {}

  static List<Operation> join(List<Operation> operations, Map<String, StoredTensor> constants) {
    List<Operation> joined = new ArrayList<>();
    int at = 0;
    while (at < operations.size()) {
      List<Operation> run = operations.subList(at, Math.min(operations.size(), at + MAX_NODES));
      Found found = find(run, constants).orElse(new Found(run.get(0), 1));
      joined.add(found.node);
      at += found.nodes;
    }
    return joined;
  }

  private static Optional<Found> find(List<Operation> run, Map<String, StoredTensor> constants) {
    String input =
        run.get(0).inputs().stream().filter(x -> !constants.containsKey(x)).findFirst().orElse("");
    Map<String, double[]> values = new HashMap<>(Map.of(input, POINTS));
    for (int i = 0; i < run.size(); i++) {
      Operation node = run.get(i);
      Optional<double[]> result = evaluate(node, values, constants);
      if (result.isEmpty()) {
        break;
      }
      values.put(node.output(), result.get());
      for (Map.Entry<String, Activation> form : FORMS.entrySet()) {
        if (agrees(result.get(), form.getValue())) {
          Metadata attributes = Metadata.of(Map.of("approximate", form.getKey()));
          Operation gelu =
              new Operation(node.name(), "Gelu", List.of(input), node.output(), attributes);
          return Optional.of(new Found(gelu, i + 1));
        }
      }
    }
    return Optional.empty();
  }

  /** A node's result at each point, if it reads only known values and single constants. */
  private static Optional<double[]> evaluate(
      Operation node, Map<String, double[]> values, Map<String, StoredTensor> constants) {
    DoubleBinaryOperator function = ARITHMETIC.get(node.type());
    if (function == null || node.inputs().isEmpty()) {
      return Optional.empty();
    }
    List<double[]> operands = new ArrayList<>();
    for (String name : node.inputs()) {
      StoredTensor constant = constants.get(name);
      if (values.containsKey(name)) {
        operands.add(values.get(name));
      } else if (constant != null && constant.size() == 1) {
        double[] repeated = new double[POINTS.length];
        Arrays.fill(repeated, constant.toFloats()[0]);
        operands.add(repeated);
      } else {
        return Optional.empty();
      }
    }
    double[] first = operands.get(0);
    double[] last = operands.get(operands.size() - 1);
    double[] result = new double[POINTS.length];
    Arrays.setAll(result, i -> function.applyAsDouble(first[i], last[i]));
    return Optional.of(result).filter(all -> Arrays.stream(all).allMatch(Double::isFinite));
  }

  private static boolean agrees(double[] values, Activation activation) {
    return IntStream.range(0, POINTS.length)
        .allMatch(i -> Math.abs(values[i] - activation.apply(POINTS[i])) < TOLERANCE);
  }
}
