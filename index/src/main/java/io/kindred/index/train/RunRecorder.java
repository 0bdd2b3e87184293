package io.kindred.index.train;

import io.kindred.embedders.train.Check;
import io.kindred.embedders.train.LoopState;
import io.kindred.embedders.train.SavedRun;
import io.kindred.embedders.train.TrainingMonitor;
import io.kindred.index.store.EncoderStore;
import io.kindred.storage.InputException;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Saves a training run's state now and then, so that it can resume, and names the graphs that it
 * skips. Not thread-safe.
 */
public final class RunRecorder implements TrainingMonitor {
  private final Path file;
  private final String fingerprint;
  private final Duration interval;
  private final List<LoopState> loops = new ArrayList<>();
  private int running = -1;
  private long lastSaved = System.nanoTime();

  /**
   * Starts a new run.
   *
   * @param fingerprint see {@link Training#fingerprint}
   * @param interval the least time between two saves
   */
  public RunRecorder(Path file, String fingerprint, Duration interval) {
    this.file = file;
    this.fingerprint = fingerprint;
    this.interval = interval;
  }

  /**
   * Goes on from the file instead.
   *
   * @return the steps that had been taken
   * @throws InputException if it cannot be read, or is of a run with other data or settings
   */
  public int resume() {
    SavedRun saved;
    try {
      saved = SavedRun.read(Files.readAllBytes(file), file.toString());
    } catch (IOException e) {
      throw Source.of(file).failure(e);
    }
    if (!saved.fingerprint().equals(fingerprint)) {
      throw new InputException(
          file.toString(),
          "this run had other files or options; give the same, or train again without --resume");
    }
    loops.addAll(saved.loops());
    return loops.stream().mapToInt(LoopState::step).sum();
  }

  @Override
  public Optional<LoopState> beginLoop() {
    return ++running < loops.size() ? Optional.of(loops.get(running)) : Optional.empty();
  }

  @Override
  public void endRound(Supplier<LoopState> state, boolean last) {
    boolean due = System.nanoTime() - lastSaved >= interval.toNanos();
    if (due || last) {
      loops.subList(running, loops.size()).clear();
      loops.add(state.get());
    }
    if (due) {
      try {
        EncoderStore.write(new SavedRun(fingerprint, loops).toBytes(), file);
      } catch (IOException e) {
        throw Source.of(file).failure(e);
      }
      lastSaved = System.nanoTime();
    }
  }

  /** The checks of each loop that has ended. */
  public List<List<Check>> checks() {
    return loops.stream().map(LoopState::checks).toList();
  }
}
