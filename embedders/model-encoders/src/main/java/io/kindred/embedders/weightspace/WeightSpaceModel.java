package io.kindred.embedders.weightspace;

import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.Metadata;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;

/**
 * The learned part of a weight-space encoder. Thread-safe while nothing trains it.
 *
 * @param <P> what it keeps of a network between epochs, in plain arrays on the host
 */
public interface WeightSpaceModel<P> {
  /**
   * Does the work on a network that no learned weight affects.
   *
   * @throws InputException at the network's source, if it does not fit this trained model
   */
  P prepare(NeuralNetwork network);

  /** The length of an embedding. */
  int width();

  /** The vectors that are searched and that the head reads: {@code [batch, width]}. */
  Tensor embed(Tape tape, List<P> batch);

  /** Declares the head, which maps embeddings to {@code [batch, outputs]}. */
  default UnaryOperator<Tensor> head(Parameters parameters, int outputs) {
    return new Mlp(parameters, width(), 64, outputs)::apply;
  }

  /** A variant of a training network, drawn anew each time that it is in a batch. */
  default P augment(P prepared, Random random) {
    return prepared;
  }

  /** Sees batches of training networks before each validation, to renew statistics of its own. */
  default void calibrate(List<List<P>> batches) {}

  /** Figures about a network that are stored as metadata beside the head's predictions. */
  default Metadata attributes(P prepared) {
    return Metadata.EMPTY;
  }

  /**
   * A model that learns without labels. If there are labels, its head is trained afterwards, on the
   * frozen embeddings.
   */
  interface LabelFree<P> extends WeightSpaceModel<P> {
    /** The mean loss of a batch. */
    Tensor loss(Tape tape, List<P> batch);

    /** The alpha of mixup in training the head; 0 for none. */
    default double mixup() {
      return 0;
    }
  }
}
