package io.kindred.embedders.retrieval;

import io.kindred.embedders.graph.Batches;
import io.kindred.embedders.graph.GraphModel;
import io.kindred.embedders.graph.NetworkOptions;
import io.kindred.embedders.graph.Projection;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.hashing.Quantiser;
import io.kindred.hashing.VectorSet;
import io.kindred.storage.graph.Graph;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** A graph model that ends in retrieval coordinates. Thread-safe while nothing trains it. */
public final class NodeEmbedder {
  private static final int MOST_HIDDEN = 64;

  private final GraphModel model;
  private final UnaryOperator<Tensor> projection;
  private final int dimension;

  /** Declares the projection's weights beside the model's. */
  public NodeEmbedder(GraphModel model) {
    this.model = model;
    this.dimension = model.options().get(NetworkOptions.DIMENSION);
    Parameters own = model.parameters().scope("projection");
    int width = model.network().width();
    int hidden = Math.min(2 * width, Math.max(MOST_HIDDEN, dimension));
    this.projection =
        model.network().givesCoordinates()
            ? UnaryOperator.identity()
            : new Projection(own, width, hidden, dimension)::apply;
  }

  public GraphModel model() {
    return model;
  }

  /** The coordinates of all nodes, as {@code [nodes, dimension]}. None is negative. */
  public Tensor embed(Tape tape, List<GraphModel.Prepared> graphs) {
    return projection.apply(model.nodeStates(tape, graphs));
  }

  /** Each node's coordinates, in the graph's own order. */
  public VectorSet embed(Graph graph) {
    return graph.nodeCount() == 0
        ? new VectorSet(dimension, new float[0])
        : embedEach(List.of(model.prepare(graph))).get(0);
  }

  /** Embeds many graphs, a few at a time, each with its nodes in the order it was given in. */
  public List<VectorSet> embedEach(List<GraphModel.Prepared> graphs) {
    List<VectorSet> sets = new ArrayList<>();
    Batches.of(graphs, model.parameters().device()).forEach(batch -> embedTogether(batch, sets));
    return sets;
  }

  private void embedTogether(List<GraphModel.Prepared> graphs, List<VectorSet> sets) {
    float[] values;
    try (Tape tape = Tape.inference(model.parameters().device())) {
      values = embed(tape, graphs).toFloats();
    }
    int row = 0;
    for (GraphModel.Prepared graph : graphs) {
      float[] own = new float[graph.nodeCount() * dimension];
      for (int origin : graph.input().origins()) {
        System.arraycopy(values, row++ * dimension, own, origin * dimension, dimension);
      }
      sets.add(new VectorSet(dimension, own));
    }
  }

  /** Levels that suit these embeddings, judged by the first few hundred. */
  Quantiser quantiserFor(List<VectorSet> sample) {
    return Quantiser.nonNegative(dimension, sample.subList(0, Math.min(300, sample.size())));
  }
}
