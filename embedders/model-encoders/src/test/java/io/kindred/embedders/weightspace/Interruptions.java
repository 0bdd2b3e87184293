package io.kindred.embedders.weightspace;

import io.kindred.embedders.train.LoopState;
import io.kindred.embedders.train.SavedRun;
import io.kindred.embedders.train.TrainingMonitor;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** Breaks a run off after each round within a loop, and starts it again from the saved bytes. */
final class Interruptions implements TrainingMonitor {
  private static final int MOST = 10;

  private static final class Stop extends RuntimeException {}

  private List<LoopState> loops = new ArrayList<>();
  private int running;
  private int count;

  /** The result of the attempt that reaches the end. A run that starts afresh never does. */
  <T> T finish(Function<TrainingMonitor, T> training) {
    for (; count < MOST; count++) {
      running = -1;
      try {
        return training.apply(this);
      } catch (Stop stop) {
        byte[] saved = new SavedRun("test", loops).toBytes();
        loops = new ArrayList<>(SavedRun.read(saved, "a file").loops());
      }
    }
    throw new AssertionError("the run did not end in " + MOST + " attempts");
  }

  int count() {
    return count;
  }

  @Override
  public Optional<LoopState> beginLoop() {
    return ++running < loops.size() ? Optional.of(loops.get(running)) : Optional.empty();
  }

  @Override
  public void endRound(Supplier<LoopState> state, boolean last) {
    loops.subList(running, loops.size()).clear();
    loops.add(state.get());
    if (!last) {
      throw new Stop();
    }
  }
}
