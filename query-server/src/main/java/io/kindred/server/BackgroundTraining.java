package io.kindred.server;

import io.kindred.index.IndexRequest;
import io.kindred.index.IndexSummary;
import io.kindred.index.KindredCollection;
import io.kindred.index.concurrent.Workers;
import io.kindred.index.store.CollectionException;
import io.kindred.index.write.EncoderPlan;
import io.kindred.storage.KindredException;
import java.io.Closeable;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;

/**
 * Trains a collection's default encoder once it has grown enough, while writes and searches go on.
 */
final class BackgroundTraining implements Closeable {
  private final ExecutorService thread = Executors.newSingleThreadExecutor(Workers::daemon);
  private final Set<KindredCollection> started =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));
  private final Consumer<String> log;
  private volatile boolean closed;

  BackgroundTraining(Consumer<String> log) {
    this.log = log;
  }

  /** Does a write, and then starts the training if it is due. */
  IndexSummary after(KindredCollection collection, IndexRequest write) {
    IndexSummary summary = collection.index(write);
    if (summary.items() >= EncoderPlan.ENOUGH_TO_TRAIN && !closed && started.add(collection)) {
      thread.execute(() -> train(collection));
    }
    return summary;
  }

  private void train(KindredCollection collection) {
    try {
      if (collection.info().encoders().stream().anyMatch(encoder -> !encoder.trained())) {
        collection.index(IndexRequest.of().threads(1).progress(this::stopIfClosed).build());
      }
    } catch (RuntimeException e) {
      started.remove(collection);
      boolean dropped =
          e instanceof CollectionException failed
              && failed.reason() == CollectionException.Reason.CLOSED;
      if (!closed && !dropped) {
        log.accept("training failed, and will be tried at the next write: " + e.getMessage());
      }
    }
  }

  private void stopIfClosed(String stage, long done, long total) {
    if (closed) {
      throw new KindredException("stopped while %s, at %d of %d".formatted(stage, done, total));
    }
  }

  @Override
  public void close() {
    closed = true;
    thread.shutdown();
  }
}
