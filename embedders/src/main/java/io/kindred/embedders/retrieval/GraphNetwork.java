package io.kindred.embedders.retrieval;

import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tape;
import io.kindred.hashing.Quantiser;
import io.kindred.hashing.VectorSet;
import io.kindred.storage.graph.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A network with its weights and its input features. Thread-safe while nothing trains it. */
record GraphNetwork(
    NetworkShape shape, GraphFeatures features, Parameters parameters, NodeEmbedder embedder) {
  private static final int NODES_PER_BATCH = 2048;

  GraphBatch batch(Graph graph) {
    return features.batch(graph, shape.layers());
  }

  /** The node embeddings of all the batch's graphs. */
  VectorSet embed(GraphBatch graphs) {
    if (graphs.nodeCount() == 0) {
      return new VectorSet(shape.dimension(), new float[0]);
    }
    try (Tape tape = Tape.inference(parameters.device())) {
      return new VectorSet(shape.dimension(), embedder.embed(tape, graphs).toFloats());
    }
  }

  /** Embeds many graphs, a few at a time. */
  List<VectorSet> embedEach(List<GraphBatch> graphs) {
    List<VectorSet> sets = new ArrayList<>();
    int nodes = 0;
    for (int end = 1; end <= graphs.size(); end++) {
      nodes += graphs.get(end - 1).nodeCount();
      if (nodes >= NODES_PER_BATCH || end == graphs.size()) {
        GraphBatch batch = GraphBatch.join(graphs.subList(sets.size(), end));
        float[] values = embed(batch).values();
        int from = 0;
        for (int size : batch.sizes()) {
          int to = from + size * shape.dimension();
          sets.add(new VectorSet(shape.dimension(), Arrays.copyOfRange(values, from, to)));
          from = to;
        }
        nodes = 0;
      }
    }
    return sets;
  }

  /** Levels that suit these embeddings, judged by the first few hundred. */
  Quantiser quantiserFor(List<VectorSet> sample) {
    return Quantiser.nonNegative(
        shape.dimension(), sample.subList(0, Math.min(300, sample.size())));
  }
}
