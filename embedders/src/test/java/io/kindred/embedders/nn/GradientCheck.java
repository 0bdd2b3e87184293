package io.kindred.embedders.nn;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Holds a model's gradients to finite differences, parameter by parameter. */
public final class GradientCheck {
  /** Long steps cross kinks and short ones drown in rounding; one of these must agree. */
  private static final double[] STEPS = {3e-3, 3e-4, 3e-2, 3e-5};

  private GradientCheck() {}

  /** The loss may use dropout, as every evaluation draws the same masks. */
  public static void assertMatches(Parameters parameters, Function<Tape, Tensor> loss) {
    Map<Parameter, float[]> gradients = new HashMap<>();
    try (Tape tape = tape(parameters)) {
      tape.backward(loss.apply(tape));
      parameters
          .all()
          .forEach(each -> tape.gradient(each).ifPresent(g -> gradients.put(each, g.toFloats())));
    }
    assertFalse(gradients.isEmpty(), "no parameter has a gradient");
    DoubleSupplier value =
        () -> {
          try (Tape tape = tape(parameters)) {
            return loss.apply(tape).item();
          }
        };
    for (Parameter parameter : parameters.all()) {
      // The frequencies of a Fourier lift are stored with the weights, but are not trained.
      if (!parameter.name().endsWith("frequencies")) {
        check(parameter, gradients.getOrDefault(parameter, new float[parameter.size()]), value);
      }
    }
  }

  /** Moves along the signs of the gradient; zeros move too, so that a lost gradient shows. */
  private static void check(Parameter parameter, float[] gradient, DoubleSupplier loss) {
    float[] start = parameter.toFloats();
    double scale = 1 / Math.sqrt(start.length);
    double expected =
        IntStream.range(0, start.length).mapToDouble(i -> Math.abs(gradient[i]) * scale).sum();
    List<Double> slopes = new ArrayList<>();
    boolean agrees = false;
    for (int i = 0; i < STEPS.length && !agrees; i++) {
      parameter.assign(moved(start, gradient, STEPS[i] * scale));
      double above = loss.getAsDouble();
      parameter.assign(moved(start, gradient, -STEPS[i] * scale));
      double below = loss.getAsDouble();
      slopes.add((above - below) / (2 * STEPS[i]));
      double rounding = Math.min(1e-3, 4 * Math.ulp((float) above) / STEPS[i]);
      agrees = Math.abs(slopes.get(i) - expected) <= 0.03 * expected + rounding;
    }
    parameter.assign(start);
    assertTrue(
        agrees,
        parameter.name() + " has the slope " + expected + ", but differences give " + slopes);
  }

  private static float[] moved(float[] start, float[] gradient, double step) {
    float[] moved = new float[start.length];
    for (int i = 0; i < moved.length; i++) {
      moved[i] = (float) (start[i] + (gradient[i] < 0 ? -step : step));
    }
    return moved;
  }

  private static Tape tape(Parameters parameters) {
    return Tape.training(parameters.device(), new Random(1));
  }
}
