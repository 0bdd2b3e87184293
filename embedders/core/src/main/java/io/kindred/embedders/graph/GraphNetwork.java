package io.kindred.embedders.graph;

import io.kindred.embedders.nn.BatchNorm;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.train.Targets;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * A graph network up to its node states. Thread-safe while nothing trains it. It must copy nothing
 * to the host, and a graph's states must not depend on its neighbours in a batch, except through
 * the statistics of {@link BatchNorm} in training.
 *
 * @param <P> what it works out once for each graph
 */
@PublicApi(Tier.ADVANCED)
public interface GraphNetwork<P> {
  /** The width of a node's state. */
  int width();

  /**
   * Works out what no weight changes, such as positional encodings, masks or partitions. Training
   * keeps the result. The graph has a node at least, and comes in canonical order.
   *
   * @throws KindredException with the cause, such as "it has 9000 edges, and the most is 4096", if
   *     the network cannot take the graph
   */
  P prepare(GraphInput graph);

  /**
   * The states of all nodes, graph after graph, as {@code [nodes, width]}.
   *
   * @param graphs the inputs, joined
   * @param prepared what {@link #prepare} made of each
   */
  Tensor nodeStates(Tape tape, GraphBatch graphs, List<P> prepared);

  /** The readout, as {@code [graphs, graphWidth]}: by default the sum of the node states. */
  default Tensor graphStates(Tape tape, GraphBatch graphs, List<P> prepared) {
    return Readout.SUM.apply(nodeStates(tape, graphs, prepared), graphs);
  }

  default int graphWidth() {
    return width();
  }

  /**
   * What training on labels minimises: by default the plain loss.
   *
   * @param outputs runs the network and its head on the batch, with new dropout at each call
   * @param plain the usual loss of such outputs
   * @param residuals see {@link Targets#residuals}
   */
  default Tensor propertyLoss(
      Supplier<Tensor> outputs, UnaryOperator<Tensor> plain, UnaryOperator<Tensor> residuals) {
    return plain.apply(outputs.get());
  }

  /** Called after each step of training, to bring weights back into their range. */
  default void constrain(Tape tape) {}

  /**
   * Called between steps of training on labels, after each validation.
   *
   * @param error see {@link Targets#error}
   * @param training what {@link #prepare} made of the training graphs
   */
  default void validated(double error, List<P> training) {}

  /** Whether the node states are retrieval coordinates already, and need no {@link Projection}. */
  default boolean givesCoordinates() {
    return false;
  }

  /**
   * For plain message passing, whose only sums run over the batch's arcs in their order: how many
   * hops a node sees. Retrieval then orders only the arcs, which is cheaper than a canonical order.
   */
  default OptionalInt messageRounds() {
    return OptionalInt.empty();
  }
}
