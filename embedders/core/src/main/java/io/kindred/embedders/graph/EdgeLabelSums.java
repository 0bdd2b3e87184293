package io.kindred.embedders.graph;

import io.kindred.embedders.nn.Embedding;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;

/** Tells each node the labels of its edges, for a network whose layers read none. */
public final class EdgeLabelSums {
  private final Embedding incoming;
  private final Embedding outgoing;

  public EdgeLabelSums(Parameters parameters, GraphFeatures features, int width) {
    int labels = features.edgeLabels().size();
    incoming = new Embedding(parameters.scope("in"), Initializer.normal(0.3), labels, width);
    outgoing = new Embedding(parameters.scope("out"), Initializer.normal(0.3), labels, width);
  }

  /** Adds to {@code [nodes, width]} states. */
  public Tensor addTo(Tensor states, GraphBatch graphs) {
    GraphBatch.Arcs arcs = graphs.arcs();
    int nodes = graphs.nodeCount();
    return states
        .add(incoming.apply(states.tape(), arcs.labels()).segmentSum(arcs.targets(), nodes))
        .add(outgoing.apply(states.tape(), arcs.labels()).segmentSum(arcs.sources(), nodes));
  }
}
