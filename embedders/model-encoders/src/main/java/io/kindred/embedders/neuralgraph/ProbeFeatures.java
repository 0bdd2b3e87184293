package io.kindred.embedders.neuralgraph;

import io.kindred.embedders.network.TapeForward;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Learned inputs that run through each network's own weights (equation 2). A neuron's activations
 * then pass a linear map and a normalisation, both of its layer. A channel, or a feature of tokens,
 * gives its mean over the positions.
 */
final class ProbeFeatures {
  private static final float EPSILON = 1e-5f;

  private final Parameter inputs;
  private final Linear projections;
  private final Parameter gains;
  private final Parameter shifts;
  private final int layers;

  ProbeFeatures(Parameters parameters, GraphSpace space) {
    int count = space.options().features().probes();
    int width = space.options().width();
    layers = space.positions().depth() + 1;
    inputs = parameters.declare("inputs", Initializer.uniform(1), count, space.inputSize());
    projections = new Linear(parameters.scope("projections"), count, layers * width);
    gains = parameters.declare("gains", Initializer.constant(1), layers, width);
    shifts = parameters.declare("shifts", Initializer.ZEROS, layers, width);
  }

  /** What is added to the nodes: {@code [nodes, width]}. */
  Tensor apply(Tape tape, NeuralGraphBatch batch) {
    Tensor activations =
        Tensor.concat(0, batch.graphs().stream().map(graph -> activations(tape, graph)).toList());
    int[] depths =
        batch.collect(graph -> graph.nodes().stream().mapToInt(NeuralGraph.Node::depth).toArray());
    int[] own =
        IntStream.range(0, depths.length).map(node -> node * layers + depths[node]).toArray();
    return projections
        .apply(activations)
        .reshape(depths.length * layers, -1)
        .gather(own)
        .normalize(EPSILON)
        .mul(tape.of(gains).gather(depths))
        .add(tape.of(shifts).gather(depths));
  }

  /** {@code [nodes, probes]}. */
  Tensor activations(Tape tape, NeuralGraph graph) {
    Tensor probes = tape.of(inputs).reshape(graph.network().input().batched(-1));
    List<Tensor> stages = TapeForward.run(graph.network(), probes).activations();
    return Tensor.concat(1, stages.stream().map(ProbeFeatures::byUnit).toList())
        .transpose()
        .gather(graph.nodes().stream().mapToInt(NeuralGraph.Node::probe).toArray());
  }

  private static Tensor byUnit(Tensor stage) {
    return switch (stage.shape().length) {
      case 2 -> stage;
      case 3 -> stage.mean(1);
      default -> stage.reshape(stage.size(0), stage.size(1), -1).mean(2);
    };
  }
}
