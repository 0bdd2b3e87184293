package io.kindred.eval.experiment.graphs;

import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.GraphInput;
import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Losses;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.graph.Graph;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A signal of zeros and ones on one small graph, and a class for each node to learn by heart.
 *
 * @param signal a digit for each node
 * @param labels a digit for each node
 * @param width of the layers. Above 1, linear maps lead into and out of them and a GELU follows
 *     each; at 1, their output is the logit.
 * @param rate Adam's
 */
record ToyTask(Graph graph, String signal, String labels, int width, double rate) {
  /** Declares a layer from {@code [nodes, width]} to the same shape. */
  @FunctionalInterface
  interface Layer {
    UnaryOperator<Tensor> declare(Parameters parameters, GraphInput graph, int width);
  }

  /** A model's layers, which have neither norms nor residuals. */
  record Stack(String name, Layer layer, int depth) {}

  /** The share of the nodes that are right after the last step. */
  double accuracy(Stack stack, int steps, long seed) {
    Parameters parameters = Parameters.seeded(Device.SIMD, seed);
    Function<Tensor, Tensor> model = model(parameters, stack);
    Adam adam = new Adam(parameters, Adam.Settings.of(rate));
    Random random = new Random(seed);
    for (int step = 0; step < steps; step++) {
      try (Tape tape = Tape.training(Device.SIMD, random)) {
        Tensor logits = model.apply(column(tape, signal));
        adam.step(Losses.binaryCrossEntropy(logits, column(tape, labels)));
      }
    }
    try (Tape tape = Tape.inference(Device.SIMD)) {
      float[] logits = model.apply(column(tape, signal)).toFloats();
      return IntStream.range(0, logits.length)
          .map(node -> (logits[node] >= 0) == (labels.charAt(node) == '1') ? 1 : 0)
          .average()
          .orElseThrow();
    }
  }

  private Function<Tensor, Tensor> model(Parameters parameters, Stack stack) {
    GraphInput input =
        new GraphInput(
            graph,
            IntStream.range(0, graph.nodeCount()).toArray(),
            GraphFeatures.of(List.of(graph), false).batch(graph, new float[0]));
    Function<Tensor, Tensor> layers = Function.identity();
    for (int depth = 0; depth < stack.depth(); depth++) {
      layers =
          layers.andThen(stack.layer().declare(parameters.scope("layer" + depth), input, width));
      layers = width > 1 ? layers.andThen(Tensor::gelu) : layers;
    }
    if (width == 1) {
      return layers;
    }
    Linear stem = new Linear(parameters.scope("stem"), 1, width);
    Linear head = new Linear(parameters.scope("head"), width, 1);
    return layers.compose(stem::apply).andThen(head::apply);
  }

  private static Tensor column(Tape tape, String digits) {
    float[] values = new float[digits.length()];
    for (int node = 0; node < values.length; node++) {
      values[node] = digits.charAt(node) == '1' ? 1 : 0;
    }
    return tape.constant(values, values.length, 1);
  }
}
