package io.kindred.embedders.hogt;

import io.kindred.embedders.baseline.GcnLayer;
import io.kindred.embedders.baseline.Neighbourhoods;
import io.kindred.embedders.graph.GraphBatch;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The learned sampler's weights: the scores {@code y = GCN(A, H) p / |p|}, and k, the share of
 * nodes that found a community.
 */
final class NodeScorer {
  private static final long SEED = 1;

  private final GcnLayer network;
  private final Parameter projection;
  private final Parameter ratio;
  private @Nullable RatioAgent agent;

  NodeScorer(Parameters parameters, Options options) {
    int width = options.get(Hogt.WIDTH);
    network = new GcnLayer(parameters.scope("network"), width);
    projection = parameters.declare("projection", Initializer.normal(1), width, 1);
    float first = options.get(Hogt.RATIO).floatValue();
    ratio = parameters.declareFixed("ratio", Initializer.constant(first), 1);
  }

  /** From {@code [nodes, width]} to {@code [nodes, 1]}. */
  Tensor scores(Tensor nodes, GraphBatch graphs) {
    Tensor direction = nodes.tape().of(projection);
    Tensor hidden = network.apply(nodes, Neighbourhoods.of(graphs)).tanh();
    return hidden.matmul(direction.div(direction.square().sum().sqrt()));
  }

  /**
   * Scales each founded community by the sigmoid of its founder's score. Choosing the top scores
   * passes no gradient, so this is how the scorer learns.
   */
  static UnaryOperator<Tensor> gate(Tensor scores, AttentionPairs routes) {
    Tensor shortfalls = scores.gather(routes.founders.seconds()).sigmoid().add(-1);
    Tensor gates = shortfalls.segmentSum(routes.founders.firsts(), routes.communityCount).add(1);
    return gathered -> gathered.mul(gates);
  }

  /** Copies k to the host. */
  double ratio() {
    return ratio.toFloats()[0];
  }

  /** Tells the agent an epoch's accuracy on the validation labels, and returns the next k. */
  double reward(double accuracy) {
    if (agent == null) {
      agent = new RatioAgent(ratio(), new Random(SEED));
    }
    agent.observe(accuracy);
    return agent.ratio();
  }

  /** Stores the agent's k once a step has used it, so that kept weights have the k they earned. */
  void keepRatio(Tape tape) {
    if (agent != null) {
      ratio.assign(tape.full((float) agent.ratio(), 1));
    }
  }
}
