package io.kindred.embedders.network;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Builds a network with random weights, drawn evenly from {@code ±gain / sqrt(fan-in)}: at gain 1,
 * as PyTorch starts them. Not thread-safe.
 *
 * <pre>{@code
 * new NetworkBuilder(Shape.of(1, 8, 8), random)
 *     .convolution(4, Window.square(3).withPadding(1), Activation.RELU)
 *     .add(Pooling.tiled(Pooling.Kind.MAX, 2))
 *     .add(new Flatten())
 *     .dense(10, Activation.IDENTITY)
 *     .build();
 * }</pre>
 */
public final class NetworkBuilder {
  private final Shape input;
  private final Random random;
  private final List<Layer> layers = new ArrayList<>();
  private double gain = 1;

  public NetworkBuilder(Shape input, Random random) {
    this.input = input;
    this.random = random;
  }

  /**
   * An MLP with a linear output.
   *
   * @param widths of the input, each hidden layer, and the output
   */
  public static NeuralNetwork mlp(Random random, Activation hidden, int... widths) {
    NetworkBuilder builder = new NetworkBuilder(Shape.of(widths[0]), random);
    for (int i = 1; i < widths.length; i++) {
      builder.dense(widths[i], i + 1 < widths.length ? hidden : Activation.IDENTITY);
    }
    return builder.build();
  }

  /** Sets the gain of the layers to come. */
  public NetworkBuilder gain(double value) {
    gain = value;
    return this;
  }

  /** The stage reached, for a later {@link Residual}. */
  public int stage() {
    return layers.size();
  }

  /** The shape reached. */
  public Shape shape() {
    return NeuralNetwork.shapes(input, layers).get(stage());
  }

  public NetworkBuilder add(Layer layer) {
    layers.add(layer);
    return this;
  }

  public NetworkBuilder dense(int outputs, Activation activation) {
    int inputs = shape().units();
    return add(new Dense(draw(inputs, outputs, inputs), draw(inputs, outputs), activation));
  }

  public NetworkBuilder convolution(int outputs, Window window, Activation activation) {
    int inputs = shape().units();
    int fanIn = inputs * window.area();
    Weights kernels = draw(fanIn, outputs, inputs, window.rows().size(), window.columns().size());
    return add(new Convolution(kernels, draw(fanIn, outputs), window, activation));
  }

  /** With gains around 1 and shifts around 0. */
  public NetworkBuilder normalisation(Normalisation.Kind kind, Activation activation) {
    int units = shape().units();
    Weights gains = Weights.generate(i -> (float) (0.5 + random.nextDouble()), units);
    Weights shifts = Weights.generate(i -> (float) (random.nextDouble() - 0.5), units);
    double epsilon = kind == Normalisation.Kind.LAYER ? 1e-5 : 0;
    return add(new Normalisation(kind, gains, shifts, epsilon, activation));
  }

  /** Attention without its output projection. */
  public NetworkBuilder attention(int heads, int headWidth) {
    int inputs = shape().units();
    int outputs = heads * headWidth;
    return add(
        new SelfAttention(
            draw(inputs, 3, outputs, inputs),
            draw(inputs, 3, outputs),
            heads,
            Activation.IDENTITY));
  }

  public NeuralNetwork build() {
    return NeuralNetwork.of(input, layers);
  }

  private Weights draw(int fanIn, int... shape) {
    double bound = gain / Math.sqrt(fanIn);
    return Weights.generate(i -> (float) (bound * (2 * random.nextDouble() - 1)), shape);
  }
}
