package io.kindred.embedders.tensor.simd;

/** Walks all but the last axis of a shape in row-major order, keeping an offset into an operand. */
final class Odometer {
  private final int[] shape;
  private final int[] strides;
  private final int[] position;
  private int offset;

  Odometer(int[] shape, int[] strides) {
    this.shape = shape;
    this.strides = strides;
    this.position = new int[shape.length];
  }

  /** The row-major strides of a shape, with 0 for axes of length 1 so that they broadcast. */
  static int[] strides(int[] shape) {
    int[] strides = new int[shape.length];
    int stride = 1;
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      strides[axis] = shape[axis] == 1 ? 0 : stride;
      stride *= shape[axis];
    }
    return strides;
  }

  /** The offset of the next row. */
  int next() {
    int current = offset;
    for (int axis = shape.length - 2; axis >= 0; axis--) {
      offset += strides[axis];
      if (++position[axis] < shape[axis]) {
        break;
      }
      offset -= strides[axis] * shape[axis];
      position[axis] = 0;
    }
    return current;
  }
}
