package io.kindred.embedders.retrieval;

import io.kindred.embedders.Encoder;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.hashing.VectorSet;
import io.kindred.storage.graph.Graph;

/** A graph encoder that shows the two halves of {@link #encode}, for studies of its embeddings. */
public interface NodeEncoder extends Encoder<Graph> {
  /** Each node's embedding, in the nodes' order. */
  VectorSet nodeVectors(Graph graph);

  /** Rounds embeddings to the encoder's levels, and sorts each coordinate. */
  SortedCoordinates sort(VectorSet nodes);
}
