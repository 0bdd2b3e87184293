package io.kindred.embedders.nnformer;

import io.kindred.embedders.baseline.Neighbourhoods;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The bidirectional graph isomorphism feed-forward network (BGIFFN, equations 11 to 13): {@code
 * ReLU(X W₁ + [A X W_f, Aᵀ X W_b]) W₂}. A is raw, without loops or normalisation. The branches
 * share the hidden layer evenly; without any, this is a plain feed-forward network.
 */
final class GraphFeedForward {
  private static final int EXPANSION = 4;
  private static final float SLOPE = 0.2f;

  /** How a branch combines what a node receives. */
  enum Aggregation {
    SUM,
    /** With loops, and divided by the roots of both degrees. */
    GCN,
    /** With loops, and weighted by additive attention. */
    GAT
  }

  /** A branch's weights; the scores' only for {@link Aggregation#GAT}. */
  private record Branch(Parameter weight, @Nullable Parameter scores) {}

  private final Parameter expand;
  private final List<Branch> branches = new ArrayList<>();
  private final Parameter contract;
  private final Aggregation aggregation;
  private final boolean product;

  GraphFeedForward(Parameters parameters, Options options) {
    int width = options.get(NnFormer.WIDTH);
    int hidden = EXPANSION * width;
    int count = Kin.parse(options.get(NnFormer.BRANCHES)).size();
    aggregation = options.get(NnFormer.AGGREGATION);
    product = options.get(NnFormer.PRODUCT);
    expand = parameters.declare("expand", Block.SMALL, width, hidden);
    for (int branch = 0; branch < count; branch++) {
      Parameters own = parameters.scope("branch" + branch);
      branches.add(
          new Branch(
              own.declare("weight", Block.SMALL, width, hidden / count),
              aggregation == Aggregation.GAT
                  ? own.declare("scores", Block.SMALL, width, 2)
                  : null));
    }
    contract = parameters.declare("contract", Block.SMALL, hidden, width);
  }

  /**
   * From {@code [tokens, width]} to the same shape.
   *
   * @param relations each branch's matrix, as arcs from its columns to its rows
   */
  Tensor apply(Tensor tokens, List<Neighbourhoods> relations) {
    Tape tape = tokens.tape();
    Tensor hidden = tokens.matmul(tape.of(expand));
    if (!branches.isEmpty()) {
      List<Tensor> parts = new ArrayList<>();
      for (int i = 0; i < branches.size(); i++) {
        Branch branch = branches.get(i);
        parts.add(aggregate(tokens, relations.get(i), branch).matmul(tape.of(branch.weight)));
      }
      Tensor fromGraph = Tensor.concat(1, parts);
      hidden = product ? hidden.mul(fromGraph) : hidden.add(fromGraph);
    }
    return hidden.relu().matmul(tape.of(contract));
  }

  private Tensor aggregate(Tensor tokens, Neighbourhoods relation, Branch branch) {
    if (aggregation == Aggregation.SUM) {
      return relation.sum(tokens.gather(relation.sources()));
    }
    Neighbourhoods arcs = relation.withLoops();
    Tensor weights =
        branch.scores == null
            ? inverseRootDegrees(tokens.tape(), arcs)
            : attention(tokens.matmul(tokens.tape().of(branch.scores)), arcs);
    return arcs.sum(tokens.gather(arcs.sources()).mul(weights));
  }

  private static Tensor inverseRootDegrees(Tape tape, Neighbourhoods arcs) {
    Tensor ones = tape.full(1, arcs.sources().length, 1);
    Tensor received = arcs.sum(ones).gather(arcs.targets());
    Tensor sent = ones.segmentSum(arcs.sources(), arcs.nodes()).gather(arcs.sources());
    return ones.div(received.mul(sent).sqrt());
  }

  private static Tensor attention(Tensor scores, Neighbourhoods arcs) {
    return scores
        .slice(1, 0, 1)
        .gather(arcs.sources())
        .add(scores.slice(1, 1, 2).gather(arcs.targets()))
        .leakyRelu(SLOPE)
        .segmentSoftmax(arcs.targets(), arcs.nodes());
  }
}
