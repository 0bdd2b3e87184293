package io.kindred.embedders.kan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * Reads efficient-kan's layout. Under {@code layers.<l>.} lie {@code grid} [in, G+2k+1], {@code
 * base_weight} [out, in], {@code spline_weight} [out, in, G+k] and, optionally, {@code
 * spline_scaler} [out, in]. The base function is not stored, and is taken to be its default, SiLU.
 */
final class EfficientKanReader {
  private EfficientKanReader() {}

  static Kan read(KanTensors tensors) {
    List<KanLayer> layers = new ArrayList<>();
    while (tensors.has("layers." + layers.size() + ".spline_weight")) {
      layers.add(layer(tensors, "layers." + layers.size() + "."));
    }
    return tensors.finish(layers);
  }

  private static KanLayer layer(KanTensors tensors, String name) {
    int[] shape = tensors.shape(name + "spline_weight", 3);
    int outputs = shape[0];
    int inputs = shape[1];
    double[] coefficients = tensors.take(name + "spline_weight", shape);
    double[] baseWeights = tensors.take(name + "base_weight", outputs, inputs);
    double[] scalers =
        tensors.has(name + "spline_scaler")
            ? tensors.take(name + "spline_scaler", outputs, inputs)
            : Arrays.stream(baseWeights).map(weight -> 1).toArray();
    return new KanLayer(
        BaseFunction.SILU,
        tensors.takeBases(name + "grid", inputs, shape[2]),
        Collections.nCopies(outputs, Neuron.PLAIN),
        (i, j) -> {
          int at = j * inputs + i;
          return Edge.spline(
              baseWeights[at], scalers[at], NumberTables.row(coefficients, at, shape[2]));
        });
  }
}
