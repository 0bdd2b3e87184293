package io.kindred.embedders.tensor;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.UnaryOperator;

/** Pads and sorts sets of vectors. A sorted value's gradient goes back to where it came from. */
final class Sets {
  private Sets() {}

  static Tensor pad(Tensor x, int[] sizes, int length) {
    if (x.shape.length != 2 || Arrays.stream(sizes).sum() != x.size(0)) {
      throw new IllegalArgumentException(x + " is not sets of sizes " + Arrays.toString(sizes));
    }
    int[] slots = new int[x.size(0)];
    int row = 0;
    for (int set = 0; set < sizes.length; set++) {
      Objects.checkFromToIndex(0, sizes[set], length);
      for (int member = 0; member < sizes[set]; member++) {
        slots[row++] = set * length + member;
      }
    }
    return x.segmentSum(slots, sizes.length * length).reshape(sizes.length, length, x.size(1));
  }

  static Tensor sort(Tensor x, int axis) {
    if (x.size() == 0 || x.shape[axis] == 1) {
      return x;
    }
    Tape tape = x.tape();
    Axis along = Axis.of(x.shape, axis);
    Tensor y = tape.allocate(x.shape);
    Buffer order = tape.backend().sort(x.buffer, along, y.buffer);
    UnaryOperator<Tensor> toX =
        g -> {
          Tensor moved = tape.allocate(x.shape);
          return moved.compute(backend -> backend.unsort(g.buffer, order, along, moved.buffer));
        };
    return tape.record(y, g -> x.accumulate(() -> toX.apply(g)), x);
  }

  static Tensor sortColumns(Tensor x, int[] sizes) {
    if (x.shape.length != 3 || x.size(0) != sizes.length) {
      throw new IllegalArgumentException(x + " is not " + sizes.length + " padded sets");
    }
    int length = x.size(1);
    float[] present = new float[sizes.length * length];
    for (int set = 0; set < sizes.length; set++) {
      Objects.checkFromToIndex(0, sizes[set], length);
      Arrays.fill(present, set * length, set * length + sizes[set], 1);
    }
    Tensor mask = x.tape().constant(present, sizes.length, length, 1);
    Tensor sinking = Arithmetic.affine(mask, Float.MAX_VALUE / 2, -Float.MAX_VALUE / 2);
    return sort(x.add(sinking), 1).mul(mask);
  }
}
