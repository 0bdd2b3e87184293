package io.kindred.server;

import io.kindred.index.IndexRequest;
import io.kindred.index.KindredCollection;
import io.kindred.index.match.Workers;
import io.kindred.index.write.EncoderPlan;
import io.kindred.storage.KindredException;
import java.io.Closeable;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;

/**
 * Trains a collection's default encoder once it has grown enough, while writes and searches go on.
 */
final class BackgroundTraining implements Closeable {
  private final ExecutorService thread = Executors.newSingleThreadExecutor(Workers::daemon);
  private final Set<KindredCollection> started = ConcurrentHashMap.newKeySet();
  private final Consumer<String> log;
  private volatile boolean closed;

  BackgroundTraining(Consumer<String> log) {
    this.log = log;
  }

  void startIfDue(KindredCollection collection, long items) {
    if (items >= EncoderPlan.ENOUGH_TO_TRAIN && started.add(collection)) {
      thread.execute(() -> train(collection));
    }
  }

  private void train(KindredCollection collection) {
    try {
      if (collection.info().encoders().stream().anyMatch(encoder -> !encoder.trained())) {
        collection.index(IndexRequest.of().threads(1).progress(this::stopIfClosed).build());
      }
    } catch (RuntimeException e) {
      started.remove(collection);
      if (!closed) {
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
