package io.kindred.embedders.wskan;

import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.List;
import java.util.function.Supplier;

/** A network that reads KANs' parameters: WS-KAN, or a baseline. */
public interface WeightSpaceNetwork {
  /**
   * What it makes of some graphs.
   *
   * @param embeddings {@code [graphs, width]}
   * @param keepLogits works out one logit for each edge, graph by graph
   */
  record Output(Tensor embeddings, Supplier<Tensor> keepLogits) {}

  /** The length of an embedding. */
  int width();

  Output apply(Tape tape, List<KanGraph> graphs);
}
