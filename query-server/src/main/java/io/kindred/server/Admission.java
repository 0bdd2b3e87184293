package io.kindred.server;

import io.javalin.http.HttpStatus;
import io.kindred.index.concurrent.Deadline;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/**
 * Bounds what the server has taken on: requests, running searches, and bytes of bodies. Reads and
 * writes have a queue each, so that neither can crowd out the other. Thread-safe.
 */
final class Admission {
  private static final long POLL_MILLIS = 50;

  private final int queue;
  private final int workers;
  private final Semaphore reads;
  private final Semaphore writes;
  private final Semaphore turns;
  private final AtomicLong bodyBytes = new AtomicLong();
  private volatile boolean draining;
  private volatile boolean stopping;

  Admission(ServerOptions options) {
    queue = options.queue();
    workers = options.workers();
    reads = new Semaphore(queue);
    writes = new Semaphore(queue);
    turns = new Semaphore(workers, true);
  }

  /** Takes a place in the route's queue, or refuses at once. */
  void enter(Routes.Route route) {
    if (route.queued() && !placesFor(route.access()).tryAcquire()) {
      throw overloaded("already has " + queue + " such requests");
    }
    // Asked after taking the place, so that draining cannot overlook this request.
    if (draining) {
      leave(route);
      throw shuttingDown();
    }
  }

  void leave(Routes.Route route) {
    if (route.queued()) {
      placesFor(route.access()).release();
    }
  }

  private Semaphore placesFor(Access access) {
    return access == Access.WRITE ? writes : reads;
  }

  /** The requests of this access that are running or waiting. */
  int underWay(Access access) {
    return queue - placesFor(access).availablePermits();
  }

  /** Waits until a search may run, unless its deadline comes first. */
  void takeTurn(Deadline deadline) {
    try {
      while (!turns.tryAcquire(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
        if (deadline.hasPassed()) {
          throw overloaded("had no worker free before the search's deadline");
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw shuttingDown();
    }
  }

  void endTurn() {
    turns.release();
  }

  int searching() {
    return workers - turns.availablePermits();
  }

  /** Makes room for bytes of a body, until they are {@link #release released}. */
  void reserve(long bytes) {
    if (bodyBytes.addAndGet(bytes) > RequestLimits.ALL_BODIES_BYTES) {
      release(bytes);
      throw overloaded("holds as many large bodies as fit its memory");
    }
  }

  void release(long bytes) {
    bodyBytes.addAndGet(-bytes);
  }

  /** Refuses new requests, lets those under way finish for a while, and then stops them. */
  void drain(Duration grace) {
    draining = true;
    awaitIdle(grace);
    stopping = true;
    awaitIdle(grace.dividedBy(2));
  }

  private void awaitIdle(Duration patience) {
    Deadline end = Deadline.after(patience);
    while (underWay(Access.READ) + underWay(Access.WRITE) > 0 && !end.hasPassed()) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS));
    }
  }

  boolean isStopping() {
    return stopping;
  }

  static Problem overloaded(String how) {
    return new Problem(HttpStatus.TOO_MANY_REQUESTS, "the server " + how + "; try again shortly");
  }

  static Problem shuttingDown() {
    return new Problem(
        HttpStatus.SERVICE_UNAVAILABLE, "the server is shutting down; try again once it is back");
  }
}
