package io.kindred.embedders.network;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;

/** An immutable row-major array. It holds doubles, so that a rescaled network loses nothing. */
@PublicApi(Tier.ADVANCED)
public final class Weights {
  private final int[] shape;
  private final double[] values;

  private Weights(int[] shape, double[] values) {
    this.shape = shape;
    this.values = values;
  }

  /** The value at each row-major position, asked for in order. */
  public static Weights generate(IntToDoubleFunction value, int... shape) {
    double[] values = new double[count(shape)];
    Arrays.setAll(values, value);
    return new Weights(shape.clone(), values);
  }

  public static Weights of(double[] values, int... shape) {
    requireCount(values.length, shape);
    return new Weights(shape.clone(), values.clone());
  }

  public static Weights of(float[] values, int... shape) {
    requireCount(values.length, shape);
    return generate(i -> values[i], shape);
  }

  public static Weights zeros(int... shape) {
    return generate(i -> 0, shape);
  }

  public int[] shape() {
    return shape.clone();
  }

  public int rank() {
    return shape.length;
  }

  public int size() {
    return values.length;
  }

  public int size(int axis) {
    return shape[axis];
  }

  /** The value at a row-major position. */
  public double get(int position) {
    return values[position];
  }

  public double[] toDoubles() {
    return values.clone();
  }

  public float[] toFloats() {
    float[] floats = new float[values.length];
    for (int i = 0; i < floats.length; i++) {
      floats[i] = (float) values[i];
    }
    return floats;
  }

  public Weights map(DoubleUnaryOperator change) {
    return generate(i -> change.applyAsDouble(values[i]), shape);
  }

  public Weights reshape(int... sizes) {
    requireCount(values.length, sizes);
    return new Weights(sizes.clone(), values);
  }

  /** Axis {@code i} of the result is axis {@code order[i]} of this. */
  public Weights permute(int... order) {
    int[] strides = new int[rank()];
    for (int axis = rank() - 1, stride = 1; axis >= 0; stride *= shape[axis--]) {
      strides[axis] = stride;
    }
    int[] sizes = Arrays.stream(order).map(axis -> shape[axis]).toArray();
    return generate(
        position -> {
          int source = 0;
          int rest = position;
          for (int axis = sizes.length - 1; axis >= 0; axis--) {
            source += rest % sizes[axis] * strides[order[axis]];
            rest /= sizes[axis];
          }
          return values[source];
        },
        sizes);
  }

  /** Throws unless the shape is this one. */
  void requireShape(String role, int... expected) {
    if (!Arrays.equals(shape, expected)) {
      throw new IllegalArgumentException(
          "%s has the shape %s, not %s"
              .formatted(role, Arrays.toString(shape), Arrays.toString(expected)));
    }
  }

  /** Throws unless there are this many axes. */
  void requireRank(String role, int expected) {
    if (rank() != expected) {
      throw new IllegalArgumentException(
          "%s has the shape %s, not one of %d axes"
              .formatted(role, Arrays.toString(shape), expected));
    }
  }

  private static int count(int[] shape) {
    return Arrays.stream(shape).reduce(1, Math::multiplyExact);
  }

  private static void requireCount(int count, int[] shape) {
    if (count != count(shape)) {
      throw new IllegalArgumentException(
          count + " values do not fill the shape " + Arrays.toString(shape));
    }
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Weights that
        && Arrays.equals(shape, that.shape)
        && Arrays.equals(values, that.values);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(shape) + Arrays.hashCode(values);
  }

  @Override
  public String toString() {
    return "weights " + Arrays.toString(shape);
  }
}
