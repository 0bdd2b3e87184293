package io.kindred.index.write;

import static java.util.Objects.requireNonNull;

import io.kindred.index.concurrent.Workers;
import io.kindred.storage.InputException;
import io.kindred.storage.text.Limits;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Drafts items on many threads, hands the drafts back in their order, and runs the resulting writes
 * on those threads again. The order makes ids and messages the same at any thread count. The
 * leading thread works too while it waits.
 */
final class Pipeline implements Closeable {
  /** Work that may touch the disk. */
  interface Write {
    void run() throws IOException;
  }

  /** Hears of each record in order, on the leading thread. */
  interface Receiver {
    /** Returns what to write, if anything. */
    Optional<Write> accept(Draft draft) throws IOException;

    void reject(InputException error);
  }

  /** A draft, or the reason why there is none. */
  private record Outcome(@Nullable Draft draft, @Nullable InputException error) {}

  private final Receiver receiver;
  private final int batchSize;
  private final int window;
  private final @Nullable ExecutorService pool;
  private final Deque<FutureTask<List<Outcome>>> drafting = new ArrayDeque<>();
  private final Deque<FutureTask<Boolean>> writing = new ArrayDeque<>();
  private List<Supplier<Draft>> batch = new ArrayList<>();
  private long batchCharacters;

  Pipeline(int threads, int batchSize, Receiver receiver) {
    this.receiver = receiver;
    this.batchSize = batchSize;
    this.window = threads == 1 ? 0 : 2 * threads;
    this.pool = threads == 1 ? null : Executors.newFixedThreadPool(threads - 1, Workers::daemon);
  }

  /** Queues a record, whose drafting may throw {@link InputException}. */
  void add(Supplier<Draft> record) {
    add(record, 0);
  }

  /** The same for one of so many characters. Long ones make short batches, or go alone. */
  void add(Supplier<Draft> record, long characters) {
    batch.add(record);
    batchCharacters += characters;
    if (batch.size() == batchSize || batchCharacters > Limits.WAITING_CHARACTERS / (window + 1)) {
      try {
        dispatch(characters > Limits.WAITING_CHARACTERS ? 0 : window);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** Waits until all that was queued is written. */
  void drain() throws IOException {
    dispatch(0);
  }

  private void dispatch(int keepInFlight) throws IOException {
    List<Supplier<Draft>> records = batch;
    batch = new ArrayList<>();
    batchCharacters = 0;
    drafting.add(start(() -> records.stream().map(Pipeline::attempt).toList()));
    while (drafting.size() > keepInFlight) {
      List<Write> writes = new ArrayList<>();
      for (Outcome outcome : await(drafting)) {
        if (outcome.draft != null) {
          receiver.accept(outcome.draft).ifPresent(writes::add);
        } else {
          receiver.reject(requireNonNull(outcome.error));
        }
      }
      writing.add(start(() -> runAll(writes)));
    }
    // A write that flushes takes long, and must not hold up those behind it.
    for (var writes = writing.iterator(); writes.hasNext(); ) {
      FutureTask<Boolean> write = writes.next();
      if (write.isDone()) {
        writes.remove();
        Workers.join(write);
      }
    }
    if (writing.size() > keepInFlight) {
      writing.forEach(FutureTask::run);
    }
    while (keepInFlight == 0 && !writing.isEmpty()) {
      await(writing);
    }
  }

  private static Outcome attempt(Supplier<Draft> record) {
    try {
      return new Outcome(record.get(), null);
    } catch (InputException e) {
      return new Outcome(null, e);
    }
  }

  private static boolean runAll(List<Write> writes) throws IOException {
    for (Write write : writes) {
      write.run();
    }
    return true;
  }

  private <T> FutureTask<T> start(Callable<T> work) {
    FutureTask<T> task = new FutureTask<>(work);
    if (pool != null) {
      pool.execute(task);
    }
    return task;
  }

  /** Takes the oldest task's result. Running a task that another thread has begun does nothing. */
  private <T> T await(Deque<FutureTask<T>> tasks) throws IOException {
    FutureTask<T> oldest = tasks.element();
    for (FutureTask<T> task : tasks) {
      if (oldest.isDone()) {
        break;
      }
      task.run();
    }
    return Workers.join(tasks.remove());
  }

  /** Drops what is queued, and waits for what has begun: interrupts would close Lucene's files. */
  @Override
  public void close() {
    drafting.forEach(task -> task.cancel(false));
    writing.forEach(task -> task.cancel(false));
    if (pool != null) {
      pool.shutdown();
      try {
        pool.awaitTermination(Long.MAX_VALUE, TimeUnit.DAYS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
