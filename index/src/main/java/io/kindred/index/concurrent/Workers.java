package io.kindred.index.concurrent;

import static java.util.Objects.requireNonNull;

import io.kindred.storage.KindredException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.apache.lucene.util.IOUtils;

/** Runs numbered tasks on the calling thread, and on more threads once they prove long. */
public final class Workers {
  /** One thread's way of doing tasks. */
  public interface Worker {
    void run(int task) throws IOException;
  }

  /** Shorter work would be over before another thread had woken. */
  private static final long ALONE_NANOS = 500_000;

  private static final class Shared {
    static final ExecutorService POOL = Executors.newCachedThreadPool(Workers::daemon);
  }

  private Workers() {}

  /** Starts tasks 0 to {@code count - 1} in order, and returns when all have ended. */
  public static void run(int count, int threads, Supplier<Worker> workers) throws IOException {
    if (count == 0) {
      return;
    }
    Worker own = workers.get();
    long start = System.nanoTime();
    int done = 0;
    while (done < count && (threads == 1 || System.nanoTime() - start < ALONE_NANOS)) {
      own.run(done++);
    }
    share(own, done, count, threads, workers);
  }

  /** The same for tasks known to be long, which get their threads at once. */
  public static void runLong(int count, int threads, Supplier<Worker> workers) throws IOException {
    share(workers.get(), 0, count, threads, workers);
  }

  private static void share(Worker own, int done, int count, int threads, Supplier<Worker> workers)
      throws IOException {
    AtomicInteger next = new AtomicInteger(done);
    List<Future<Boolean>> helpers = new ArrayList<>();
    for (int i = 1; i < Math.min(threads, count - done); i++) {
      helpers.add(Shared.POOL.submit(() -> work(workers.get(), next, count)));
    }
    try {
      work(own, next, count);
    } finally {
      IOUtils.applyToAll(helpers, Workers::join);
    }
  }

  private static boolean work(Worker worker, AtomicInteger next, int count) throws IOException {
    try {
      for (int task = next.getAndIncrement(); task < count; task = next.getAndIncrement()) {
        worker.run(task);
      }
      return true;
    } finally {
      next.set(count); // After a failure, the others stop too.
    }
  }

  /** The task's result, or its failure as it was thrown. */
  public static <T> T join(Future<T> task) throws IOException {
    try {
      return task.get();
    } catch (ExecutionException e) {
      throw IOUtils.rethrowAlways(requireNonNull(e.getCause()));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new KindredException("the work was interrupted", e);
    }
  }

  public static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "kindred-worker");
    thread.setDaemon(true);
    return thread;
  }
}
