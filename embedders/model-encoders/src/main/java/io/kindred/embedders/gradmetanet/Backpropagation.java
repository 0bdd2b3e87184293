package io.kindred.embedders.gradmetanet;

import io.kindred.embedders.gradmetanet.NeuronLayout.Factor;
import io.kindred.embedders.gradmetanet.NeuronLayout.Signal;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.SelfAttention;
import io.kindred.embedders.network.Shape;
import io.kindred.embedders.network.TapeForward;
import io.kindred.embedders.network.Trace;
import io.kindred.embedders.nn.Attention;
import io.kindred.embedders.nn.Heads;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** One forward and one backward pass of a network, from which every factor is read. */
final class Backpropagation {
  private final NeuralNetwork network;
  private final NeuronLayout layout;
  private final Trace<Tensor> trace;
  private final int examples;

  /** The tokens of an example, each of which is a row of the set; 1 if positions are pooled. */
  private final int tokens;

  private Backpropagation(NeuralNetwork network, Trace<Tensor> trace) {
    this.network = network;
    this.trace = trace;
    layout = NeuronLayout.of(network);
    examples = trace.output().size(0);
    tokens = layout.blocks().isEmpty() ? 1 : network.output().positions();
  }

  static GradientSet run(NeuralNetwork network, float[] inputs, UnaryOperator<Tensor> objective) {
    try (Tape tape = open()) {
      int[] shape = network.input().batched(inputs.length / network.input().size());
      Trace<Tensor> trace = TapeForward.run(network, tape.variable(inputs, shape));
      // A sum, not a mean, leaves each example the gradient of its own objective.
      tape.backward(objective.apply(logits(network, trace)).sum());
      return new Backpropagation(network, trace).collect();
    }
  }

  /** A tape for the passes of a network under study, which has no dropout to draw. */
  static Tape open() {
    return Tape.training(Device.SIMD, new Random(0));
  }

  static Tensor logits(NeuralNetwork network, Trace<Tensor> trace) {
    int last = network.layers().size();
    return network.layers().get(last - 1).activation().isElementwise()
        ? trace.output()
        : trace.preActivations().get(last);
  }

  private GradientSet collect() {
    int rows = examples * tokens;
    int channels = layout.channels();
    float[] values = new float[layout.neurons() * rows * channels];
    List<Shape> shapes = network.shapes();
    for (Factor factor : layout.factors()) {
      float[] signal = signal(factor);
      Shape shape = shapes.get(factor.stage());
      int size = factor.space().size();
      int perRow = signal.length / rows;
      int run = perRow / size;
      // Pooled gradients add up to that of the bias; pooled activations are averaged.
      boolean averaged = factor.signal() == Signal.ACTIVATION || factor.signal() == Signal.LOGIT;
      float share = averaged ? 1f / run : 1;
      boolean channelsFirst = shape.isImage() || network.input().isImage();
      for (int i = 0; i < signal.length; i++) {
        int neuron = factor.space().first() + (channelsFirst ? i % perRow / run : i % size);
        values[(neuron * rows + i / perRow) * channels + factor.channel()] += share * signal[i];
      }
    }
    return new GradientSet(layout, rows, channels, values);
  }

  private float[] signal(Factor factor) {
    int stage = factor.stage();
    return switch (factor.signal()) {
      case ACTIVATION -> trace.activations().get(stage).toFloats();
      case LOGIT -> logits(network, trace).toFloats();
      case GRADIENT -> gradient(trace.preActivations().get(stage));
      case INPUT_GRADIENT -> gradient(trace.activations().get(stage));
      case QUERY_GRADIENT -> projectionGradient(stage, 0);
      case KEY_GRADIENT -> projectionGradient(stage, 1);
      case VALUE_GRADIENT -> projectionGradient(stage, 2);
    };
  }

  /** The trace has nothing from inside an attention layer, so that layer is run again. */
  private float[] projectionGradient(int stage, int projection) {
    SelfAttention layer = (SelfAttention) network.layers().get(stage - 1);
    Tensor input = trace.activations().get(stage - 1);
    float[] inputs = input.toFloats();
    float[] outer = gradient(trace.preActivations().get(stage));
    int width = layer.outputs();
    try (Tape tape = open()) {
      Tensor projected =
          tape.variable(inputs, input.shape())
              .matmulTransposed(tape.constant(layer.weight().toFloats(), 3 * width, layer.inputs()))
              .add(tape.constant(layer.bias().toFloats(), 3 * width));
      List<Tensor> parts =
          IntStream.range(0, 3)
              .mapToObj(part -> projected.slice(2, part * width, (part + 1) * width))
              .toList();
      Tensor attended =
          Attention.DENSE.attend(
              new Heads(parts.get(0), parts.get(1), parts.get(2), layer.heads(), 0));
      tape.backward(attended.mul(tape.constant(outer, attended.shape())).sum());
      return gradient(parts.get(projection));
    }
  }

  private static float[] gradient(Tensor tensor) {
    return tensor.gradient().orElseThrow().toFloats();
  }
}
