package io.kindred.index.remote;

import io.kindred.index.store.CollectionException;
import io.kindred.storage.KindredException;
import java.time.Duration;

/** Repeats a step that a busy cluster, or a proxy before it, has failed for the moment. */
final class Retries {
  private static final int MOST_ATTEMPTS = 9;
  private static final Duration FIRST_PAUSE = Duration.ofMillis(200);

  private Retries() {}

  /** The step may have taken effect though it failed, so doing it twice must do no harm. */
  static void run(Runnable step) {
    for (int attempt = 1; ; attempt++) {
      try {
        step.run();
        return;
      } catch (CollectionException e) {
        if (e.reason() != CollectionException.Reason.UNAVAILABLE || attempt == MOST_ATTEMPTS) {
          throw e;
        }
        pause(FIRST_PAUSE.multipliedBy(1L << (attempt - 1)));
      }
    }
  }

  static void pause(Duration length) {
    try {
      Thread.sleep(length.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new KindredException("the load was interrupted", e);
    }
  }
}
