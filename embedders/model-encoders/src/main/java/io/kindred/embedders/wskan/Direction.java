package io.kindred.embedders.wskan;

import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.LayerNorm;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;

/**
 * The messages of one direction: {@code v_i -> MLP(v_i, sum over neighbours j of MLP(v_j, e))}. The
 * sum is normalised, or one over 784 inputs would drown the node's own state.
 */
final class Direction {
  private final Parameter fromSender;
  private final Linear fromEdge;
  private final Parameter outWeight;
  private final Parameter outBias;
  private final LayerNorm norm;
  private final Mlp combine;

  Direction(Parameters parameters, int width) {
    Parameters message = parameters.scope("message");
    fromSender = message.declare("sender", Initializer.fanIn(width), width, width);
    fromEdge = new Linear(message.scope("edge"), width, width);
    outWeight = message.declare("out.weight", Initializer.fanIn(width), width, width);
    outBias = message.declare("out.bias", Initializer.ZEROS, width);
    norm = new LayerNorm(parameters.scope("norm"), width);
    combine = new Mlp(parameters.scope("combine"), 2 * width, width, width);
  }

  /** Edge {@code e} carries a message from {@code senders[e]} to {@code receivers[e]}. */
  Tensor apply(States states, int[] senders, int[] receivers) {
    Tensor nodes = states.nodes();
    Tape tape = nodes.tape();
    int count = nodes.size(0);
    float[] degrees = new float[count];
    for (int receiver : receivers) {
      degrees[receiver]++;
    }
    // The message MLP's linear parts commute with gathering and summing, so most run per node.
    Tensor hidden =
        fromEdge
            .apply(states.edges())
            .add(nodes.matmul(tape.of(fromSender)).gather(senders))
            .relu();
    Tensor sum =
        hidden
            .segmentSum(receivers, count)
            .matmul(tape.of(outWeight))
            .add(tape.constant(degrees, count, 1).mul(tape.of(outBias)));
    return combine.apply(Tensor.concat(1, nodes, norm.apply(sum)));
  }
}
