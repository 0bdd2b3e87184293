package io.kindred.embedders.aware;

import io.kindred.embedders.graph.GraphBatch;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.GraphInput;
import io.kindred.embedders.graph.GraphNetwork;
import io.kindred.embedders.graph.NodeStem;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.graph.Readout;
import io.kindred.embedders.nn.BatchNorm;
import io.kindred.embedders.nn.Embedding;
import io.kindred.embedders.nn.IndexPairs;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The network of "An Analysis of Attentive Walk-Aggregating Graph Neural Networks", with nodes as
 * rows:
 *
 * <pre>
 * F(1)      = σ(X W Wv)
 * S(t)[i,·] = softmax over neighbours j of F(t-1)[j]' Ww F(t-1)[i]
 * F(t)      = (S(t) F(t-1)) ⊙ F(1)
 * state     = [σ(F(1) Wg), ..., σ(F(T) Wg)]</pre>
 *
 * <p>F(t)[i] is thus a weighted sum, over all walks of t nodes that end at i, of the product of
 * their nodes' embeddings. It takes O(T (nodes r'² + edges r')) time, and tells apart no more than
 * colour refinement does.
 */
final class AwareNetwork implements GraphNetwork<IndexPairs> {
  /**
   * The walks of one length.
   *
   * @param sums F, as {@code [nodes, r']}
   * @param weights S for the last step, as {@code [steps, 1]}
   */
  record Walks(Tensor sums, Tensor weights) {}

  private final int length;
  private final int width;
  private final NodeStem embedding;
  private final @Nullable Embedding edgeCounts;
  private final UnaryOperator<Tensor> weighVertices;
  private final BiFunction<Tensor, IndexPairs, Tensor> weighSteps;
  private final UnaryOperator<Tensor> weighSummary;
  private final UnaryOperator<Tensor> activation;
  private final UnaryOperator<Tensor> standardise;
  private final boolean unitLength;

  AwareNetwork(Parameters parameters, Options options, GraphFeatures features) {
    length = options.get(Aware.WALK_LENGTH);
    width = options.get(Aware.WIDTH);
    boolean vertexWeighting = options.get(Aware.VERTEX_WEIGHTING);
    int embedded = vertexWeighting ? options.get(Aware.EMBEDDING_WIDTH) : width;
    embedding = new NodeStem(parameters.scope("embedding"), features, embedded);
    edgeCounts =
        options.get(Aware.EDGE_COUNTS)
            ? new Embedding(
                parameters.scope("embedding.edges"),
                Initializer.normal(0.5),
                features.edgeLabels().size(),
                embedded)
            : null;
    if (!options.get(Aware.LEARN_EMBEDDING)) {
      parameters.scope("embedding").all().forEach(Parameter::freeze);
    }
    double gain = options.get(Aware.GAIN);
    BiFunction<String, Integer, UnaryOperator<Tensor>> matrix =
        (name, rows) -> {
          Initializer start = Initializer.uniform(gain * Math.sqrt(6.0 / (rows + width)));
          Parameter weights = parameters.declare(name, start, rows, width);
          return x -> x.matmul(x.tape().of(weights));
        };
    weighVertices = vertexWeighting ? matrix.apply("vertex", embedded) : x -> x;
    weighSteps =
        switch (options.get(Aware.WALK_WEIGHTING)) {
          case LEARNED -> attention(matrix.apply("walk", width));
          case MEAN -> attention(sums -> sums.mul(0));
          case UNIT -> (sums, steps) -> sums.tape().full(1, steps.count(), 1);
        };
    weighSummary = options.get(Aware.SUMMARY_WEIGHTING) ? matrix.apply("summary", width) : x -> x;
    activation =
        options.get(Aware.ACTIVATION) == Aware.Activation.SIGMOID ? Tensor::sigmoid : x -> x;
    standardise =
        options.get(Aware.STANDARDISE)
            ? new BatchNorm(parameters.scope("standardise"), length * width)::apply
            : x -> x;
    unitLength = !options.purpose().isRetrieval() && options.get(Aware.UNIT_LENGTH);
  }

  private static BiFunction<Tensor, IndexPairs, Tensor> attention(UnaryOperator<Tensor> byMatrix) {
    return (sums, steps) ->
        byMatrix
            .apply(sums)
            .gather(steps.senders())
            .mul(sums.gather(steps.receivers()))
            .sum(1)
            .segmentSoftmax(steps.receivers(), sums.size(0))
            .unsqueeze(1);
  }

  @Override
  public int width() {
    return length * width;
  }

  /** The steps that a walk may take: the adjacency matrix, without its diagonal. */
  @Override
  public IndexPairs prepare(GraphInput graph) {
    IndexPairs arcs = new IndexPairs(graph.arcs().targets(), graph.arcs().sources());
    return arcs.filter(arc -> arcs.receivers()[arc] != arcs.senders()[arc]).distinct();
  }

  @Override
  public Tensor nodeStates(Tape tape, GraphBatch graphs, List<IndexPairs> prepared) {
    List<Tensor> summaries =
        walks(tape, graphs, IndexPairs.join(prepared, graphs.sizes())).stream()
            .map(walks -> activation.apply(weighSummary.apply(walks.sums())))
            .toList();
    return standardise.apply(Tensor.concat(1, summaries));
  }

  /** The walks of 1 to T nodes. Those of one node took no step, and have weights of zero. */
  List<Walks> walks(Tape tape, GraphBatch graphs, IndexPairs steps) {
    Tensor first = activation.apply(weighVertices.apply(embed(tape, graphs)));
    List<Walks> walks = new ArrayList<>(List.of(new Walks(first, tape.zeros(steps.count(), 1))));
    Tensor sums = first;
    while (walks.size() < length) {
      Tensor weights = weighSteps.apply(sums, steps);
      sums = extend(sums, steps, weights).mul(first);
      walks.add(new Walks(sums, weights));
    }
    return walks;
  }

  /** {@code X W}. */
  private Tensor embed(Tape tape, GraphBatch graphs) {
    Tensor own = embedding.apply(tape, graphs);
    GraphBatch.Arcs arcs = graphs.arcs();
    return edgeCounts == null
        ? own
        : own.add(edgeCounts.apply(tape, arcs.labels()).segmentSum(arcs.targets(), own.size(0)));
  }

  /** {@code S F}: carries each node's walks to its neighbours. An isolated node gets none. */
  static Tensor extend(Tensor sums, IndexPairs steps, Tensor weights) {
    return sums.gather(steps.senders()).mul(weights).segmentSum(steps.receivers(), sums.size(0));
  }

  @Override
  public Tensor graphStates(Tape tape, GraphBatch graphs, List<IndexPairs> prepared) {
    Tensor sums = Readout.SUM.apply(nodeStates(tape, graphs, prepared), graphs);
    return unitLength ? sums.div(sums.square().sum(1).add(1e-12f).sqrt().unsqueeze(1)) : sums;
  }

  @Override
  public OptionalInt messageRounds() {
    return OptionalInt.of(length);
  }
}
