package io.kindred.embedders.tensor;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.embedders.tensor.OperationCases.Case;
import io.kindred.storage.TestSeed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds every operation's gradient to finite differences, and the back ends to each other. */
@ExtendWith(TestSeed.class)
class BackendContractTest {
  private static final float STEP = 2e-3f;

  static List<Case> cases() {
    return OperationCases.all();
  }

  @ParameterizedTest
  @MethodSource("cases")
  void simdGradientMatchesFiniteDifferences(Case operation) {
    checkGradient(Device.SIMD, operation);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void nd4jGradientMatchesFiniteDifferences(Case operation) {
    checkGradient(Device.ND4J, operation);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void backEndsAgree(Case operation) {
    float[][] inputs = inputs(operation);
    assertArrayEquals(
        output(Device.SIMD, operation, inputs), output(Device.ND4J, operation, inputs), 1e-5f);
  }

  private static void checkGradient(Device device, Case operation) {
    float[][] inputs = inputs(operation);
    float[][] gradients = new float[inputs.length][];
    float[] weights;
    try (Tape tape = Tape.training(device, new Random(1))) {
      Tensor[] variables = variables(tape, operation, inputs);
      Tensor output = operation.operation().apply(variables);
      weights = spread(output.size(), TestSeed.random());
      tape.backward(output.mul(tape.constant(weights, output.shape())).sum());
      Arrays.setAll(
          gradients,
          i -> variables[i].gradient().map(Tensor::toFloats).orElse(new float[inputs[i].length]));
    }
    for (int input = 0; input < inputs.length; input++) {
      for (int i = 0; i < inputs[input].length; i++) {
        float original = inputs[input][i];
        inputs[input][i] = original + STEP;
        float[] above = output(device, operation, inputs);
        inputs[input][i] = original - STEP;
        float[] below = output(device, operation, inputs);
        inputs[input][i] = original;
        double slope = 0;
        for (int j = 0; j < weights.length; j++) {
          slope += weights[j] * ((double) above[j] - below[j]) / (2 * STEP);
        }
        assertEquals(slope, gradients[input][i], 1e-3, operation + ", input " + input + "/" + i);
      }
    }
  }

  private static float[] output(Device device, Case operation, float[][] inputs) {
    try (Tape tape = Tape.training(device, new Random(1))) {
      return operation.operation().apply(variables(tape, operation, inputs)).toFloats();
    }
  }

  private static Tensor[] variables(Tape tape, Case operation, float[][] inputs) {
    Tensor[] variables = new Tensor[inputs.length];
    Arrays.setAll(variables, i -> tape.variable(inputs[i], operation.shapes()[i]));
    return variables;
  }

  private static float[][] inputs(Case operation) {
    int[] sizes = Arrays.stream(operation.shapes()).mapToInt(Shapes::size).toArray();
    float[] values = spread(Arrays.stream(sizes).sum(), new Random(3));
    float[][] inputs = new float[sizes.length][];
    int from = 0;
    for (int i = 0; i < sizes.length; i++) {
      inputs[i] = Arrays.copyOfRange(values, from, from + sizes[i]);
      from += sizes[i];
    }
    return inputs;
  }

  /** Shuffled values in (-1, 1), apart from each other and from 0, so no step crosses a kink. */
  private static float[] spread(int count, Random random) {
    List<Integer> ranks = new ArrayList<>(IntStream.range(0, count).boxed().toList());
    Collections.shuffle(ranks, random);
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = (2 * ranks.get(i) + 0.7f) / count - 1;
    }
    return values;
  }
}
