package io.kindred.embedders.coed;

import io.kindred.embedders.graph.Options;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import org.jspecify.annotations.Nullable;

/**
 * Equation 4 before its activation, with the mixing weight α: {@code F W_self + α P_in F W_in + (1
 * - α) P_out F W_out + b}.
 */
final class CoedLayer {
  private final @Nullable Parameter self;
  private final Parameter incoming;
  private final Parameter outgoing;
  private final Parameter bias;
  private final float alpha;

  CoedLayer(Parameters parameters, Options options) {
    int width = options.get(Coed.WIDTH);
    // Were the two directions' weights equal, undirected angles would get no gradient.
    Initializer draws = Initializer.xavier(width, width);
    self = options.get(Coed.SELF) ? parameters.declare("self", draws, width, width) : null;
    incoming = parameters.declare("in", draws, width, width);
    outgoing = parameters.declare("out", draws, width, width);
    bias = parameters.declare("bias", Initializer.ZEROS, width);
    alpha = options.get(Coed.ALPHA).floatValue();
  }

  /** From {@code [nodes, width]} to the same shape. */
  Tensor apply(Tensor states, Propagation propagation) {
    Tape tape = states.tape();
    Propagation.Messages messages = propagation.apply(states);
    Tensor sum =
        messages
            .incoming()
            .linear(tape.of(incoming).mul(alpha), tape.of(bias))
            .add(messages.outgoing().matmul(tape.of(outgoing).mul(1 - alpha)));
    return self == null ? sum : sum.add(states.matmul(tape.of(self)));
  }
}
