package io.kindred.eval.experiment.graphhash.protocol;

import io.kindred.embedders.retrieval.NodeEncoder;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.hashing.VectorSet;
import io.kindred.storage.graph.Graph;
import java.util.Arrays;

/** A graph as an encoder sees it. */
record Embedded(VectorSet nodes, SortedCoordinates coordinates) {
  static Embedded of(Graph graph, NodeEncoder encoder) {
    VectorSet nodes = encoder.nodeVectors(graph);
    return new Embedded(nodes, encoder.sort(nodes));
  }

  float[] node(int number) {
    int dimension = nodes.dimension();
    return Arrays.copyOfRange(nodes.values(), number * dimension, (number + 1) * dimension);
  }
}
