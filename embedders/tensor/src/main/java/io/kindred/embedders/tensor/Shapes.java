package io.kindred.embedders.tensor;

import java.util.Arrays;

/** Arithmetic on shapes. No method changes its arguments. */
final class Shapes {
  private Shapes() {}

  static int size(int[] shape) {
    long size = 1;
    for (int length : shape) {
      size *= length;
      if (length < 0 || size > Integer.MAX_VALUE) {
        throw new IllegalArgumentException("no tensor can have shape " + Arrays.toString(shape));
      }
    }
    return (int) size;
  }

  /** Resolves an axis that may count from the end. */
  static int axis(int[] shape, int axis) {
    if (axis < -shape.length || axis >= shape.length) {
      throw new IllegalArgumentException("no axis " + axis + " in " + Arrays.toString(shape));
    }
    return axis < 0 ? axis + shape.length : axis;
  }

  /** The size of the axis {@code back} from the end, or 1 if the shape is shorter. */
  static int fromEnd(int[] shape, int back) {
    return back <= shape.length ? shape[shape.length - back] : 1;
  }

  static int[] with(int[] shape, int axis, int length) {
    int[] changed = shape.clone();
    changed[axis] = length;
    return changed;
  }

  static int[] without(int[] shape, int axis) {
    int[] shorter = Arrays.copyOf(shape, shape.length - 1);
    System.arraycopy(shape, axis + 1, shorter, axis, shorter.length - axis);
    return shorter;
  }

  /** The shape of an elementwise result, by NumPy's rule. */
  static int[] broadcast(int[] left, int[] right) {
    int[] result = new int[Math.max(left.length, right.length)];
    for (int back = 1; back <= result.length; back++) {
      int a = fromEnd(left, back);
      int b = fromEnd(right, back);
      if (a != b && a != 1 && b != 1) {
        throw mismatch("broadcast", left, right);
      }
      result[result.length - back] = a == 1 ? b : a;
    }
    return result;
  }

  static IllegalArgumentException mismatch(String operation, int[] left, int[] right) {
    return new IllegalArgumentException(
        "cannot " + operation + " " + Arrays.toString(left) + " and " + Arrays.toString(right));
  }
}
