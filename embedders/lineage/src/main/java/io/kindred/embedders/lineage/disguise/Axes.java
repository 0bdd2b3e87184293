package io.kindred.embedders.lineage.disguise;

import io.kindred.storage.checkpoint.ArrayTensor;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Changes tensors along an axis that units share out in equal runs. */
final class Axes {
  private Axes() {}

  /** The tensor with only these of its {@code units}, in this order. */
  static ArrayTensor select(ArrayTensor tensor, int axis, int units, int[] chosen) {
    int run = run(tensor, axis, units);
    int outer = tensor.values().length / (run * units);
    float[] values = new float[outer * chosen.length * run];
    for (int i = 0; i < outer * chosen.length; i++) {
      int from = i / chosen.length * units + chosen[i % chosen.length];
      System.arraycopy(tensor.values(), from * run, values, i * run, run);
    }
    long[] shape = tensor.shape().clone();
    shape[axis] = shape[axis] / units * chosen.length;
    return new ArrayTensor(tensor.name(), shape, values);
  }

  /** The tensor with each unit's values times its factor. */
  static ArrayTensor scale(ArrayTensor tensor, int axis, double[] factors) {
    int run = run(tensor, axis, factors.length);
    return fill(tensor, i -> tensor.values()[i] * factors[i / run % factors.length]);
  }

  /** A tensor of the same name and shape, with a value for each position. */
  static ArrayTensor fill(ArrayTensor like, IntToDoubleFunction value) {
    float[] values = new float[like.values().length];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) value.applyAsDouble(i);
    }
    return new ArrayTensor(like.name(), like.shape(), values);
  }

  /** Turns {@code [a, b, kernel...]} into {@code [kernel..., b, a]}; a matrix is transposed. */
  static ArrayTensor kernelFirst(ArrayTensor tensor) {
    long[] shape = tensor.shape();
    if (shape.length < 2) {
      return tensor;
    }
    int outputs = (int) shape[0];
    int inputs = (int) shape[1];
    int taps = tensor.values().length / (outputs * inputs);
    long[] turned = Arrays.copyOfRange(shape, 2, shape.length + 2);
    turned[shape.length - 2] = inputs;
    turned[shape.length - 1] = outputs;
    return fill(
        new ArrayTensor(tensor.name(), turned, tensor.values()),
        i ->
            tensor
                .values()[
                (i % outputs * inputs + i / outputs % inputs) * taps + i / outputs / inputs]);
  }

  private static int run(ArrayTensor tensor, int axis, int units) {
    long[] shape = tensor.shape();
    if (shape[axis] % units != 0) {
      throw new IllegalArgumentException(
          tensor.name() + ": axis " + axis + " does not hold " + units + " units");
    }
    return (int) (Arrays.stream(shape, axis, shape.length).reduce(1, Math::multiplyExact) / units);
  }
}
