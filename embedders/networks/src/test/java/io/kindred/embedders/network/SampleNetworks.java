package io.kindred.embedders.network;

import java.util.Random;

/** Small random networks that between them have every kind of layer. */
public final class SampleNetworks {
  private SampleNetworks() {}

  /** Strides, uneven padding, both poolings, normalisation and a residual link. */
  public static NeuralNetwork cnn(Random random, Activation activation) {
    NetworkBuilder builder =
        new NetworkBuilder(Shape.of(2, 9, 8), random)
            .gain(2)
            .convolution(3, Window.of(3, 2).withPadding(1), Activation.IDENTITY)
            .normalisation(Normalisation.Kind.AFFINE, activation);
    int skipped = builder.stage();
    return builder
        .convolution(4, Window.square(3).withPadding(1), activation)
        .convolution(3, Window.square(1), Activation.IDENTITY)
        .add(new Residual(skipped, activation))
        .add(
            new Pooling(
                Pooling.Kind.MAX,
                Window.square(3).withStride(2).withPadding(1),
                Activation.IDENTITY))
        .convolution(5, Window.square(2).withStride(2).withPadding(1), activation)
        .add(
            new Pooling(
                Pooling.Kind.AVERAGE,
                Window.square(2).withStride(2).withPadding(1),
                Activation.IDENTITY))
        .add(new Flatten())
        .dense(6, activation)
        .dense(3, Activation.IDENTITY)
        .build();
  }

  /** Layer normalisation, a residual link and a softmax. */
  public static NeuralNetwork residualMlp(Random random, Activation activation) {
    return new NetworkBuilder(Shape.of(4), random)
        .gain(2)
        .dense(6, activation)
        .normalisation(Normalisation.Kind.LAYER, Activation.IDENTITY)
        .dense(5, activation)
        .dense(6, Activation.IDENTITY)
        .add(new Residual(1, activation))
        .dense(3, Activation.of(Activation.Kind.SOFTMAX))
        .build();
  }

  /** An MLP whose shortcut has a layer of its own. */
  public static NeuralNetwork projected(Random random) {
    return new NetworkBuilder(Shape.of(2), random)
        .dense(3, Activation.TANH)
        .dense(4, Activation.TANH)
        .add(new Branch(1, Shape.of(3)))
        .dense(4, Activation.IDENTITY)
        .add(new Residual(2, Activation.TANH))
        .dense(2, Activation.IDENTITY)
        .build();
  }

  /** One block of a transformer on five tokens. */
  public static NeuralNetwork transformer(Random random) {
    return new NetworkBuilder(Shape.of(5, 3), random)
        .gain(2)
        .dense(4, Activation.IDENTITY)
        .normalisation(Normalisation.Kind.LAYER, Activation.IDENTITY)
        .attention(2, 3)
        .dense(4, Activation.IDENTITY)
        .add(new Residual(1, Activation.IDENTITY))
        .dense(7, Activation.GELU)
        .dense(4, Activation.IDENTITY)
        .add(new Residual(5, Activation.IDENTITY))
        .dense(2, Activation.IDENTITY)
        .build();
  }

  /**
   * The largest difference between two networks' outputs on seeded inputs, over the largest output.
   */
  public static double functionGap(NeuralNetwork first, NeuralNetwork second) {
    Random random = new Random(7);
    double gap = 0;
    double largest = Double.MIN_NORMAL;
    for (int example = 0; example < 8; example++) {
      double[] input = random.doubles(first.input().size(), -1, 1).toArray();
      double[] expected = first.apply(input);
      double[] actual = second.apply(input);
      for (int i = 0; i < expected.length; i++) {
        gap = Math.max(gap, Math.abs(expected[i] - actual[i]));
        largest = Math.max(largest, Math.abs(expected[i]));
      }
    }
    return gap / largest;
  }
}
