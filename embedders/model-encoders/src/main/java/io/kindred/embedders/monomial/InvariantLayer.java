package io.kindred.embedders.monomial;

import io.kindred.embedders.nfn.WeightFeatures;
import io.kindred.embedders.nfn.WeightSpace;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Removes the group's factor from each entry, and leaves the neurons' order to the pooling. Under
 * scaling an entry's channels become {@code x / |x|}, then get a learned scale and shift; under
 * sign flips they become their absolute values. No factor reaches the output bias, which passes as
 * it is.
 */
final class InvariantLayer {
  private final List<UnaryOperator<Tensor>> steps = new ArrayList<>();

  InvariantLayer(Parameters parameters, WeightSpace space, Group group, int channels) {
    for (int tensor = 0; tensor + 1 < 2 * space.depth(); tensor++) {
      if (group == Group.SIGNS) {
        steps.add(Tensor::abs);
        continue;
      }
      int width = tensor % 2 == 0 ? space.positions().get(tensor / 2) * channels : channels;
      Parameter scale = parameters.declare("scale" + tensor, Initializer.constant(1), width);
      Parameter shift = parameters.declare("shift" + tensor, Initializer.ZEROS, width);
      steps.add(x -> direction(x).mul(x.tape().of(scale)).add(x.tape().of(shift)));
    }
    steps.add(UnaryOperator.identity());
  }

  WeightFeatures apply(WeightFeatures features) {
    List<Tensor> tensors = features.tensors();
    return WeightFeatures.of(
        IntStream.range(0, tensors.size())
            .mapToObj(i -> steps.get(i).apply(tensors.get(i)))
            .toList());
  }

  /**
   * {@code x / |x|} along the last axis; a zero vector stays zero and gets no gradient. An epsilon
   * in the norm would let the scale through. Dividing by the peak first keeps the squares in range,
   * and puts their sum at 1 or more unless it is 0.
   */
  private static Tensor direction(Tensor x) {
    Tape tape = x.tape();
    Tensor peak = x.detach().abs().max(-1).unsqueeze(-1);
    Tensor divisor = peak.maximum(tape.full(Float.MIN_NORMAL));
    Tensor isNonZero = peak.div(divisor);
    Tensor scaled = x.mul(isNonZero.div(divisor));
    return scaled.div(scaled.square().sum(-1).unsqueeze(-1).maximum(tape.full(0.5f)).sqrt());
  }
}
