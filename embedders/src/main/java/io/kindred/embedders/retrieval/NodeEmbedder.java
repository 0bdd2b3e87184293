package io.kindred.embedders.retrieval;

import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;

/**
 * A graph network. Its sums must follow the order of the batch's arcs, which makes its result
 * independent of how the nodes are numbered, to the last bit.
 */
public interface NodeEmbedder {
  /** Embeds every node, as {@code [nodes, dimension]}. No value is negative, as padding is 0. */
  Tensor embed(Tape tape, GraphBatch graphs);
}
