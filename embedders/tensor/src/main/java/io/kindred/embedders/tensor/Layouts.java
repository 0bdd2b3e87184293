package io.kindred.embedders.tensor;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Operations that only rearrange values, and their gradients. */
final class Layouts {
  private Layouts() {}

  static Tensor reshape(Tensor x, int[] sizes) {
    if (Arrays.equals(x.shape, sizes)) {
      return x;
    }
    int[] shape = sizes.clone();
    for (int axis = 0; axis < shape.length; axis++) {
      if (shape[axis] == -1) {
        shape[axis] = x.size() / Math.max(1, Shapes.size(Shapes.without(shape, axis)));
      }
    }
    if (Shapes.size(shape) != x.size()) {
      throw Shapes.mismatch("reshape between", x.shape, sizes);
    }
    Tensor y = new Tensor(x.tape(), x.buffer, shape);
    return x.tape().record(y, g -> x.accumulate(() -> g.reshape(x.shape)), x);
  }

  static Tensor unsqueeze(Tensor x, int axis) {
    int[] shape = Arrays.copyOf(x.shape, x.shape.length + 1);
    int at = Shapes.axis(shape, axis);
    System.arraycopy(x.shape, at, shape, at + 1, x.shape.length - at);
    shape[at] = 1;
    return reshape(x, shape);
  }

  static Tensor transpose(Tensor x) {
    int[] order = IntStream.range(0, x.shape.length).toArray();
    int row = Shapes.axis(x.shape, -2);
    order[row] = row + 1;
    order[row + 1] = row;
    return permute(x, order);
  }

  static Tensor permute(Tensor x, int[] order) {
    int rank = x.shape.length;
    int[] sorted = order.clone();
    Arrays.sort(sorted);
    if (!Arrays.equals(sorted, IntStream.range(0, rank).toArray())) {
      throw new IllegalArgumentException(Arrays.toString(order) + " does not permute " + x);
    }
    if (Arrays.equals(sorted, order)) {
      return x;
    }
    int[] shape = new int[rank];
    int[] inverse = new int[rank];
    for (int axis = 0; axis < rank; axis++) {
      shape[axis] = x.shape[order[axis]];
      inverse[order[axis]] = axis;
    }
    Tensor y = x.tape().allocate(shape);
    y.compute(backend -> backend.permute(x.buffer, x.shape, order, y.buffer));
    return x.tape().record(y, g -> x.accumulate(() -> permute(g, inverse)), x);
  }

  static Tensor slice(Tensor x, int axis, int from, int to) {
    Objects.checkFromToIndex(from, to, x.shape[axis]);
    Axis along = Axis.of(x.shape, axis);
    Tensor y = x.tape().allocate(Shapes.with(x.shape, axis, to - from));
    y.compute(backend -> backend.slice(x.buffer, along, from, y.buffer));
    return x.tape()
        .record(y, g -> x.accumulate(() -> paste(g, along, from, x.tape().zeros(x.shape))), x);
  }

  static Tensor concat(int axis, Tensor[] parts) {
    if (parts.length == 0) {
      throw new IllegalArgumentException("nothing to concatenate");
    }
    int[] first = parts[0].shape;
    int at = Shapes.axis(first, axis);
    int[] starts = new int[parts.length + 1];
    for (int i = 0; i < parts.length; i++) {
      int[] shape = parts[i].shape;
      if (shape.length != first.length
          || !Arrays.equals(Shapes.with(shape, at, first[at]), first)) {
        throw Shapes.mismatch("concatenate, on axis " + axis + ",", first, shape);
      }
      starts[i + 1] = starts[i] + shape[at];
    }
    Tensor y = parts[0].tape().allocate(Shapes.with(first, at, starts[parts.length]));
    for (int i = 0; i < parts.length; i++) {
      paste(parts[i], Axis.of(y.shape, at), starts[i], y);
    }
    Consumer<Tensor> backward =
        g -> {
          for (int i = 0; i < parts.length; i++) {
            int part = i;
            parts[i].accumulate(() -> slice(g, at, starts[part], starts[part + 1]));
          }
        };
    return y.tape().record(y, backward, parts);
  }

  private static Tensor paste(Tensor part, Axis axis, int start, Tensor whole) {
    if (part.size() > 0) {
      whole.tape().backend().paste(part.buffer, axis, start, whole.buffer);
    }
    return whole;
  }
}
