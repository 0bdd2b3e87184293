package io.kindred.embedders.hogt;

import io.kindred.embedders.graph.Options;
import io.kindred.embedders.nn.Attention;
import io.kindred.embedders.nn.FeedForward;
import io.kindred.embedders.nn.LayerNorm;
import io.kindred.embedders.nn.MultiHeadAttention;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The three steps of section 3.2, each with its own projections: communities attend to their
 * members (G2C), then to each other (C2C), and nodes attend to their communities and neighbours in
 * one softmax (C2G).
 */
final class HogtLayer {
  /** The states of nodes and of communities. */
  record States(Tensor nodes, Tensor communities) {}

  /** Equation 7: {@code h += LN(MHA(h))}, then {@code h += LN(FFN(h))}. */
  private static final class Step {
    private final MultiHeadAttention attention;
    private final LayerNorm attentionNorm;
    private final FeedForward feedForward;
    private final LayerNorm feedForwardNorm;
    private final float dropout;

    Step(Parameters parameters, Options options) {
      int width = options.get(Hogt.WIDTH);
      attention =
          new MultiHeadAttention(parameters.scope("attention"), width, options.get(Hogt.HEADS));
      attentionNorm = new LayerNorm(parameters.scope("attention-norm"), width);
      feedForward =
          new FeedForward(
              parameters.scope("feed-forward"), width, 2 * width, FeedForward.Activation.RELU);
      feedForwardNorm = new LayerNorm(parameters.scope("feed-forward-norm"), width);
      dropout = options.get(Hogt.DROPOUT).floatValue();
    }

    Tensor attend(Tensor asking, Tensor context, Attention visible) {
      return attentionNorm.apply(attention.apply(asking, context, visible)).dropout(dropout);
    }

    Tensor update(Tensor states, Tensor attended) {
      Tensor sum = states.add(attended);
      return sum.add(feedForwardNorm.apply(feedForward.apply(sum)).dropout(dropout));
    }
  }

  private final Step toCommunities;
  private final @Nullable Step betweenCommunities;
  private final Step toNodes;

  HogtLayer(Parameters parameters, Options options) {
    toCommunities = new Step(parameters.scope("g2c"), options);
    betweenCommunities =
        options.get(Hogt.BETWEEN) ? new Step(parameters.scope("c2c"), options) : null;
    toNodes = new Step(parameters.scope("c2g"), options);
  }

  /**
   * Runs the steps.
   *
   * @param gate scales what each community gathers from its members
   */
  States apply(States states, AttentionPairs routes, UnaryOperator<Tensor> gate) {
    Tensor nodes = states.nodes;
    Tensor gathered =
        toCommunities.attend(states.communities, nodes, routes.memberships.attention());
    Tensor communities = toCommunities.update(states.communities, gate.apply(gathered));
    if (betweenCommunities != null) {
      Attention withinGraphs = Attention.withinSets(routes.counts);
      communities =
          betweenCommunities.update(
              communities, betweenCommunities.attend(communities, communities, withinGraphs));
    }
    Tensor keys = Tensor.concat(0, communities, nodes);
    Tensor received = toNodes.attend(nodes, keys, routes.nodeKeys.attention());
    return new States(toNodes.update(nodes, received), communities);
  }
}
