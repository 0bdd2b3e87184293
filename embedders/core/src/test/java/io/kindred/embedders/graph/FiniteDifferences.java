package io.kindred.embedders.graph;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Holds a network's gradients to the change that a small step in each of its weights makes. */
public final class FiniteDifferences {
  /** A kink or rounding spoils some steps, but a wrong gradient fits none. */
  private static final float[] STEPS = {3e-3f, 1e-2f, 1e-3f, 3e-2f, 3e-4f};

  private final Parameters parameters;
  private final Function<Tape, Tensor> network;

  private FiniteDifferences(Parameters parameters, Function<Tape, Tensor> network) {
    this.parameters = parameters;
    this.network = network;
  }

  public static void check(Parameters parameters, Function<Tape, Tensor> network) {
    FiniteDifferences check = new FiniteDifferences(parameters, network);
    Map<Parameter, float[]> gradients = new LinkedHashMap<>();
    try (Tape tape = check.tape()) {
      Tensor outputs = network.apply(tape);
      tape.backward(outputs.mul(tape.constant(mix(outputs.size()), outputs.shape())).sum());
      for (Parameter weights : parameters.trained()) {
        gradients.put(
            weights,
            tape.gradient(weights).map(Tensor::toFloats).orElse(new float[weights.size()]));
      }
    }
    double largest =
        gradients.values().stream().mapToDouble(FiniteDifferences::norm).max().orElse(0);
    assertTrue(largest > 0, "no weight has a gradient");
    gradients.forEach((weights, gradient) -> check.compare(weights, gradient, 1e-3 * largest));
  }

  /** Steps along the gradient plus a random direction, which finds entries wrongly left at 0. */
  private void compare(Parameter weights, float[] gradient, double floor) {
    float[] direction = mix(gradient.length);
    double noise = norm(direction);
    double length = Math.max(norm(gradient), floor);
    double expected = 0;
    for (int i = 0; i < direction.length; i++) {
      direction[i] = (float) (0.5 * direction[i] / noise + gradient[i] / length);
      expected += (double) direction[i] * gradient[i];
    }
    List<Double> slopes = new ArrayList<>();
    for (float step : STEPS) {
      double slope = (at(weights, direction, step) - at(weights, direction, -step)) / (2 * step);
      if (Math.abs(slope - expected) <= 0.03 * Math.abs(expected) + floor) {
        return;
      }
      slopes.add(slope);
    }
    throw new AssertionError(weights.name() + ": the tape says " + expected + ", steps " + slopes);
  }

  private double at(Parameter weights, float[] direction, float step) {
    float[] original = weights.toFloats();
    float[] moved = original.clone();
    for (int i = 0; i < moved.length; i++) {
      moved[i] += step * direction[i];
    }
    weights.assign(moved);
    float[] outputs;
    try (Tape tape = tape()) {
      outputs = network.apply(tape).toFloats();
    }
    weights.assign(original);
    float[] mix = mix(outputs.length);
    return IntStream.range(0, mix.length).mapToDouble(i -> (double) mix[i] * outputs[i]).sum();
  }

  /** Each draws the same dropout. */
  private Tape tape() {
    return Tape.training(parameters.device(), new Random(1));
  }

  private static float[] mix(int size) {
    Random random = new Random(size);
    float[] values = new float[size];
    for (int i = 0; i < size; i++) {
      values[i] = (float) random.nextGaussian();
    }
    return values;
  }

  private static double norm(float[] values) {
    return Math.sqrt(
        IntStream.range(0, values.length).mapToDouble(i -> (double) values[i] * values[i]).sum());
  }
}
