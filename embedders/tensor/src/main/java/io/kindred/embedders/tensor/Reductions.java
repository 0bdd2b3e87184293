package io.kindred.embedders.tensor;

import java.util.function.UnaryOperator;

/** Operations along an axis, and their gradients. A reduced axis stays, with length 1. */
final class Reductions {
  private Reductions() {}

  static Tensor squeeze(Tensor reduced, int axis) {
    return reduced.reshape(Shapes.without(reduced.shape, Shapes.axis(reduced.shape, axis)));
  }

  static Tensor sum(Tensor x, int axis) {
    Tensor y = reduce(Reduction.SUM, x, axis);
    return x.tape().record(y, g -> x.accumulate(() -> g.broadcastTo(x.shape)), x);
  }

  static Tensor max(Tensor x, int axis) {
    Tensor y = reduce(Reduction.MAX, x, axis);
    UnaryOperator<Tensor> toX =
        g -> {
          Tensor winners = Arithmetic.combine(Binary.EQUAL, x, y);
          return winners.mul(g.div(sum(winners, axis)));
        };
    return x.tape().record(y, g -> x.accumulate(() -> toX.apply(g)), x);
  }

  static Tensor logSumExp(Tensor x, int axis) {
    Tensor peak = reduce(Reduction.MAX, x, axis);
    Tensor weights = x.detach().sub(peak).exp();
    Tensor total = sum(weights, axis);
    Tensor y = total.log().add(peak);
    return x.tape().record(y, g -> x.accumulate(() -> weights.mul(g.div(total))), x);
  }

  static Tensor softmax(Tensor x, int axis) {
    Tensor weights = x.detach().sub(reduce(Reduction.MAX, x, axis)).exp();
    Tensor y = weights.div(sum(weights, axis));
    return x.tape().record(y, g -> x.accumulate(() -> y.mul(g.sub(sum(g.mul(y), axis)))), x);
  }

  static Tensor normalize(Tensor x, float epsilon) {
    Tensor centred = x.detach().sub(lastMean(x.detach()));
    Tensor deviation = lastMean(centred.square()).add(epsilon).sqrt();
    Tensor y = centred.div(deviation);
    UnaryOperator<Tensor> toX =
        g -> g.sub(lastMean(g)).sub(y.mul(lastMean(g.mul(y)))).div(deviation);
    return x.tape().record(y, g -> x.accumulate(() -> toX.apply(g)), x);
  }

  private static Tensor lastMean(Tensor x) {
    return sum(x, -1).mul(1f / x.size(-1));
  }

  private static Tensor reduce(Reduction reduction, Tensor x, int axis) {
    int resolved = Shapes.axis(x.shape, axis);
    int[] shape = Shapes.with(x.shape, resolved, 1);
    if (x.size() == 0) {
      return x.tape().zeros(shape);
    }
    Tensor y = x.tape().allocate(shape);
    Axis along = Axis.of(x.shape, resolved);
    return y.compute(backend -> backend.reduce(reduction, x.buffer, along, y.buffer));
  }
}
