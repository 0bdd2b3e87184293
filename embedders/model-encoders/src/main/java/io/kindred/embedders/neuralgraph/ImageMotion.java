package io.kindred.embedders.neuralgraph;

import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.WeightedLayer;
import io.kindred.embedders.network.Weights;
import io.kindred.storage.InputException;
import java.util.Random;
import java.util.function.DoubleSupplier;

/**
 * Turns and shifts the image that a network of two coordinates draws, by changing its first layer:
 * the new network is {@code x -> f(R x + t)}.
 *
 * @param angle in radians
 */
record ImageMotion(double angle, double shiftX, double shiftY) {
  private static final double MAX_ANGLE = Math.toRadians(10);
  private static final double MAX_SHIFT = 0.1;

  static ImageMotion draw(Random random) {
    DoubleSupplier signed = () -> 2 * random.nextDouble() - 1;
    return new ImageMotion(
        MAX_ANGLE * signed.getAsDouble(),
        MAX_SHIFT * signed.getAsDouble(),
        MAX_SHIFT * signed.getAsDouble());
  }

  static void requireImage(NeuralNetwork network) {
    if (!network.isMlp() || network.input().size() != 2) {
      throw new InputException(
          network.source(),
          "the option augment needs an MLP of two coordinates, which this is not");
    }
  }

  NeuralNetwork apply(NeuralNetwork network) {
    WeightedLayer first = network.weightedLayers().get(0);
    Weights weight = first.weight();
    double cos = Math.cos(angle);
    double sin = Math.sin(angle);
    Weights turned =
        Weights.generate(
            i ->
                i % 2 == 0
                    ? weight.get(i) * cos + weight.get(i + 1) * sin
                    : weight.get(i) * cos - weight.get(i - 1) * sin,
            weight.shape());
    Weights shifted =
        Weights.generate(
            i -> first.bias().get(i) + weight.get(2 * i) * shiftX + weight.get(2 * i + 1) * shiftY,
            first.outputs());
    return network.withLayer(0, first.withWeights(turned, shifted));
  }
}
