package io.kindred.embedders.train;

import io.kindred.storage.KindredException;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import io.kindred.storage.graph.Graph;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;

/**
 * Follows a training run, which may take several loops one after another. It can save their states
 * and hand them back, and it can end them by a clock.
 */
@PublicApi(Tier.ADVANCED)
public interface TrainingMonitor {
  /** Saves nothing, and lets no graph be skipped. */
  TrainingMonitor NONE = new TrainingMonitor() {};

  /** Starts the next loop, and gives the state to go on from, if an earlier run left one. */
  default Optional<LoopState> beginLoop() {
    return Optional.empty();
  }

  /**
   * Offers the running loop's state.
   *
   * @param state copies everything to the host
   * @param last whether the loop ends here
   */
  default void endRound(Supplier<LoopState> state, boolean last) {}

  /**
   * The share of the running loop's time that has passed, if time sets its length and schedule in
   * place of its steps. Such a run cannot be repeated exactly.
   */
  default OptionalDouble timeSpent() {
    return OptionalDouble.empty();
  }

  /**
   * Hears that the encoder cannot take one of the given graphs, which training then skips.
   *
   * @throws KindredException to stop instead
   */
  default void refused(Graph graph, String cause) {
    throw new KindredException("the encoder cannot take a training graph: " + cause);
  }
}
