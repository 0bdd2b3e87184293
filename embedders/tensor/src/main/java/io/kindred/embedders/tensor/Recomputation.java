package io.kindred.embedders.tensor;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;

/**
 * Trades time for memory: a function runs on an inner tape, which frees all that it made but the
 * result, and runs there again when its gradient is wanted.
 */
final class Recomputation {
  private final Function<List<Tensor>, Tensor> function;
  private final List<Tensor> inputs;
  private final Tape outer;

  /** Gives both runs the same dropout masks; empty in inference. */
  private final Optional<Long> seed;

  Recomputation(Function<List<Tensor>, Tensor> function, List<Tensor> inputs) {
    this.function = function;
    this.inputs = List.copyOf(inputs);
    outer = inputs.get(0).tape();
    seed = outer.random().map(Random::nextLong);
  }

  Tensor run(int[] shape) {
    Tensor result = outer.allocate(shape);
    try (Tape inner = open()) {
      Tensor value = function.apply(inputs.stream().map(x -> borrow(inner, x)).toList());
      if (!Arrays.equals(value.shape, shape)) {
        throw Shapes.mismatch("store a result", value.shape, shape);
      }
      if (inner.usesParameters()) {
        throw new IllegalArgumentException("a recomputed function must get its weights as inputs");
      }
      copy(value, result);
    }
    return outer.record(result, this::sendBack, inputs.toArray(Tensor[]::new));
  }

  private void sendBack(Tensor gradient) {
    List<Tensor> shares = inputs.stream().map(x -> outer.zeros(x.shape)).toList();
    try (Tape inner = open()) {
      List<Tensor> variables = inputs.stream().map(x -> borrow(inner, x)).toList();
      variables.forEach(x -> x.tracked = true);
      inner.backward(function.apply(variables).mul(borrow(inner, gradient)).sum());
      for (int i = 0; i < shares.size(); i++) {
        Tensor share = shares.get(i);
        variables.get(i).gradient().ifPresent(found -> copy(found, share));
      }
    }
    for (int i = 0; i < shares.size(); i++) {
      Tensor share = shares.get(i);
      inputs.get(i).accumulate(() -> share);
    }
  }

  private Tape open() {
    return seed.map(value -> Tape.training(outer.device(), new Random(value)))
        .orElseGet(() -> Tape.inference(outer.device()));
  }

  private static Tensor borrow(Tape inner, Tensor x) {
    return new Tensor(inner, x.buffer, x.shape);
  }

  private static void copy(Tensor from, Tensor to) {
    from.compute(backend -> backend.affine(from.buffer, 1, 0, to.buffer));
  }
}
