package io.kindred.embedders.nfn;

import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.weightspace.TrainingDefaults;
import io.kindred.storage.InputException;
import java.util.List;

/** Keeps the memory and the time of a neural functional bounded, as both grow with the network. */
public final class SizeLimits {
  /** The weights in a default batch, which at 32 channels take about 300 MB in training. */
  private static final int BATCH_WEIGHTS = 12_000;

  private SizeLimits() {}

  /**
   * Refuses a network that has too many of something.
   *
   * @throws InputException with the count and the limit
   */
  public static void require(NeuralNetwork network, long count, int limit, String what) {
    if (count > limit) {
      throw new InputException(
          network.source(),
          "it has %d %s, and this encoder's limit is %d".formatted(count, what, limit));
    }
  }

  /**
   * Cuts the batch and the epochs down for large networks or many of them.
   *
   * @param budget the most weights to read in all epochs together
   */
  public static TrainingDefaults fit(
      TrainingDefaults usual, List<NeuralNetwork> training, long budget) {
    long largest = training.stream().mapToLong(NeuralNetwork::parameterCount).max().orElseThrow();
    long all = training.stream().mapToLong(NeuralNetwork::parameterCount).sum();
    return usual
        .withBatch((int) Math.max(1, Math.min(usual.batch(), BATCH_WEIGHTS / largest)))
        .withEpochs((int) Math.max(1, Math.min(usual.epochs(), budget / all)));
  }
}
