package io.kindred.embedders.tensor;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** Elementwise arithmetic with broadcasting, and its gradients. */
final class Arithmetic {
  private Arithmetic() {}

  static Tensor add(Tensor a, Tensor b) {
    return binary(combine(Binary.ADD, a, b), a, g -> g, b, g -> g);
  }

  static Tensor subtract(Tensor a, Tensor b) {
    return binary(combine(Binary.SUBTRACT, a, b), a, g -> g, b, Tensor::neg);
  }

  static Tensor multiply(Tensor a, Tensor b) {
    return binary(combine(Binary.MULTIPLY, a, b), a, g -> g.mul(b), b, g -> g.mul(a));
  }

  static Tensor divide(Tensor a, Tensor b) {
    Tensor y = combine(Binary.DIVIDE, a, b);
    return binary(y, a, g -> g.div(b), b, g -> g.mul(y).div(b.neg()));
  }

  static Tensor maximum(Tensor a, Tensor b) {
    Tensor y = combine(Binary.MAX, a, b);
    UnaryOperator<Tensor> toA = g -> combine(Binary.RELU_SLOPE, g, a.sub(b));
    return binary(y, a, toA, b, g -> g.sub(toA.apply(g)));
  }

  static Tensor affine(Tensor x, float scale, float shift) {
    Tensor y = x.tape().allocate(x.shape);
    y.compute(backend -> backend.affine(x.buffer, scale, shift, y.buffer));
    return x.tape().record(y, g -> x.accumulate(() -> scale == 1 ? g : g.mul(scale)), x);
  }

  static Tensor broadcast(Tensor x, int[] shape) {
    if (!Arrays.equals(Shapes.broadcast(x.shape, shape), shape)) {
      throw Shapes.mismatch("broadcast", x.shape, shape);
    }
    return x.size() == Shapes.size(shape) ? x.reshape(shape) : x.tape().zeros(shape).add(x);
  }

  /** Applies a primitive, without recording it. */
  static Tensor combine(Binary function, Tensor a, Tensor b) {
    boolean aligned = Arrays.equals(a.shape, b.shape);
    Tensor y = a.tape().allocate(aligned ? a.shape : Shapes.broadcast(a.shape, b.shape));
    Broadcast shapes =
        aligned ? Broadcast.aligned(y.size()) : Broadcast.of(a.shape, b.shape, y.shape);
    return y.compute(backend -> backend.combine(function, a.buffer, b.buffer, shapes, y.buffer));
  }

  /** Undoes broadcasting for a gradient: sums it over the axes that {@code shape} lacks. */
  static Tensor sumTo(Tensor gradient, int[] shape) {
    if (gradient.size() == Shapes.size(shape)) {
      return gradient.reshape(shape);
    }
    Broadcast shapes = Broadcast.of(gradient.shape, shape, gradient.shape);
    Tensor sum = gradient.reshape(shapes.result());
    for (int axis = 0; axis < shapes.result().length; axis++) {
      if (shapes.right()[axis] == 1) {
        sum = Reductions.sum(sum, axis);
      }
    }
    return sum.reshape(shape);
  }

  private static Tensor binary(
      Tensor y, Tensor a, UnaryOperator<Tensor> toA, Tensor b, UnaryOperator<Tensor> toB) {
    Consumer<Tensor> backward =
        g -> {
          a.accumulate(() -> sumTo(toA.apply(g), a.shape));
          b.accumulate(() -> sumTo(toB.apply(g), b.shape));
        };
    return y.tape().record(y, backward, a, b);
  }
}
