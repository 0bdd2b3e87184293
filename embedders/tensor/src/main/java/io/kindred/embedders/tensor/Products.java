package io.kindred.embedders.tensor;

import io.kindred.embedders.tensor.Product.Transpose;
import java.util.Arrays;
import java.util.function.Consumer;

/** Matrix products and their gradients. */
final class Products {
  private Products() {}

  static Tensor matmul(Tensor a, Tensor b, Transpose transpose) {
    if (a.shape.length < 2
        || b.shape.length < 2
        || a.size(transpose == Transpose.LEFT ? -2 : -1)
            != b.size(transpose == Transpose.RIGHT ? -1 : -2)) {
      throw Shapes.mismatch("multiply (transposing " + transpose + ")", a.shape, b.shape);
    }
    if (b.shape.length == 2 && transpose != Transpose.LEFT) {
      // One tall product beats many small ones.
      Tensor y = recorded(asMatrix(a), b, transpose);
      return y.reshape(Shapes.with(a.shape, a.shape.length - 1, y.size(1)));
    }
    int[] batch = Shapes.broadcast(batchOf(a), batchOf(b));
    return recorded(
        a.broadcastTo(matrices(batch, a.size(-2), a.size(-1))),
        b.broadcastTo(matrices(batch, b.size(-2), b.size(-1))),
        transpose);
  }

  static Tensor linear(Tensor input, Tensor weight, Tensor bias, boolean rectify) {
    if (weight.shape.length != 2 || input.size(-1) != weight.size(0)) {
      throw Shapes.mismatch("multiply", input.shape, weight.shape);
    }
    if (bias.shape.length != 1 || bias.size() != weight.size(1)) {
      throw Shapes.mismatch("pair weight and bias", weight.shape, bias.shape);
    }
    Tensor x = asMatrix(input);
    Tensor y = multiply(x, weight, Transpose.NEITHER);
    Broadcast perRow = Broadcast.of(y.shape, bias.shape, y.shape);
    y.compute(backend -> backend.combine(Binary.ADD, y.buffer, bias.buffer, perRow, y.buffer));
    if (rectify) {
      y.compute(backend -> backend.map(Unary.RELU, y.buffer, y.buffer));
    }
    Consumer<Tensor> backward =
        outer -> {
          Tensor g = rectify ? Arithmetic.combine(Binary.RELU_SLOPE, outer, y) : outer;
          sendBack(g, x, weight, Transpose.NEITHER);
          bias.accumulate(() -> g.sum(0));
        };
    x.tape().record(y, backward, x, weight, bias);
    return y.reshape(Shapes.with(input.shape, input.shape.length - 1, y.size(1)));
  }

  private static Tensor recorded(Tensor a, Tensor b, Transpose transpose) {
    return a.tape().record(multiply(a, b, transpose), g -> sendBack(g, a, b, transpose), a, b);
  }

  private static void sendBack(Tensor g, Tensor a, Tensor b, Transpose transpose) {
    switch (transpose) {
      case NEITHER -> {
        a.accumulate(() -> multiply(g, b, Transpose.RIGHT));
        b.accumulate(() -> multiply(a, g, Transpose.LEFT));
      }
      case LEFT -> {
        a.accumulate(() -> multiply(b, g, Transpose.RIGHT));
        b.accumulate(() -> multiply(a, g, Transpose.NEITHER));
      }
      case RIGHT -> {
        a.accumulate(() -> multiply(g, b, Transpose.NEITHER));
        b.accumulate(() -> multiply(g, a, Transpose.LEFT));
      }
    }
  }

  /** Multiplies factors with equal leading axes, without recording it. */
  private static Tensor multiply(Tensor a, Tensor b, Transpose transpose) {
    int rows = a.size(transpose == Transpose.LEFT ? -1 : -2);
    int depth = a.size(transpose == Transpose.LEFT ? -2 : -1);
    int columns = b.size(transpose == Transpose.RIGHT ? -2 : -1);
    int[] batch = batchOf(a);
    if (depth == 0) {
      return a.tape().zeros(matrices(batch, rows, columns));
    }
    Tensor y = a.tape().allocate(matrices(batch, rows, columns));
    Product product = new Product(Shapes.size(batch), rows, depth, columns, transpose);
    return y.compute(backend -> backend.multiply(a.buffer, b.buffer, product, y.buffer));
  }

  private static Tensor asMatrix(Tensor x) {
    Axis last = Axis.of(x.shape, x.shape.length - 1);
    return x.reshape(last.outer(), last.length());
  }

  private static int[] batchOf(Tensor x) {
    return Arrays.copyOf(x.shape, x.shape.length - 2);
  }

  private static int[] matrices(int[] batch, int rows, int columns) {
    int[] shape = Arrays.copyOf(batch, batch.length + 2);
    shape[batch.length] = rows;
    shape[batch.length + 1] = columns;
    return shape;
  }
}
