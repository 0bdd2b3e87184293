package io.kindred.embedders.baseline;

import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.KindredException;

/**
 * The layer of "Graph Attention Networks". Each head averages {@code W h(u)} over a node and its
 * neighbours, weighted by the softmax of {@code LeakyReLU(a · [W h(u), W h(v)])}; the heads are
 * concatenated.
 */
public final class GatLayer implements MessageLayer {
  private static final float SLOPE = 0.2f;

  private final int heads;
  private final Parameter weight;
  private final Parameter fromSource;
  private final Parameter fromTarget;
  private final Parameter bias;

  /** Declares the weights; the width must be a multiple of the heads. */
  public GatLayer(Parameters parameters, int width, int heads) {
    if (width % heads != 0) {
      throw new KindredException(
          "the width, %d, must be a multiple of the heads, %d".formatted(width, heads));
    }
    this.heads = heads;
    int each = width / heads;
    weight = parameters.declare("weight", Initializer.xavier(width, width), width, width);
    fromSource = parameters.declare("source", Initializer.xavier(heads, each), heads, each);
    fromTarget = parameters.declare("target", Initializer.xavier(heads, each), heads, each);
    bias = parameters.declare("bias", Initializer.ZEROS, width);
  }

  @Override
  public Tensor apply(Tensor states, Neighbourhoods neighbours) {
    Tape tape = states.tape();
    Neighbourhoods arcs = neighbours.withLoops();
    Tensor values = states.matmul(tape.of(weight)).reshape(arcs.nodes(), heads, -1);
    Tensor sent = values.mul(tape.of(fromSource)).sum(2).gather(arcs.sources());
    Tensor received = values.mul(tape.of(fromTarget)).sum(2).gather(arcs.targets());
    Tensor attention =
        sent.add(received).leakyRelu(SLOPE).segmentSoftmax(arcs.targets(), arcs.nodes());
    Tensor sums = arcs.sum(values.gather(arcs.sources()).mul(attention.unsqueeze(2)));
    return sums.reshape(arcs.nodes(), -1).add(tape.of(bias));
  }
}
