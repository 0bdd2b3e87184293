package io.kindred.server.job;

import io.kindred.index.concurrent.Workers;
import java.io.Closeable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;

/**
 * Runs jobs, those of one collection in the order in which they came, and remembers the latest.
 * Thread-safe.
 */
public final class Jobs implements Closeable {
  public static final int MOST_UNFINISHED = 64;

  private static final int MOST_REMEMBERED = 256;
  private static final int THREADS = 4;
  private static final Duration CLOSING = Duration.ofSeconds(10);

  private final Function<Throwable, String> explain;
  private final ExecutorService threads = Executors.newFixedThreadPool(THREADS, Workers::daemon);

  /** Oldest first. */
  private final Map<String, Job> jobs = new LinkedHashMap<>();

  /** The end of the latest job of each collection. */
  private final Map<String, CompletableFuture<?>> tails = new HashMap<>();

  /** Takes what puts a job's failure into the client's words. */
  public Jobs(Function<Throwable, String> explain) {
    this.explain = explain;
  }

  /** Queues a job; empty if too many are unfinished. */
  public synchronized Optional<Job> submit(Job.Type type, String collection, Job.Work work) {
    if (unfinished() >= MOST_UNFINISHED) {
      return Optional.empty();
    }
    if (jobs.size() >= MOST_REMEMBERED) {
      jobs.values().stream().filter(Job::hasEnded).findFirst().map(Job::id).ifPresent(jobs::remove);
    }
    Job job = new Job(type, collection, work);
    jobs.put(job.id(), job);
    tails.values().removeIf(CompletableFuture::isDone);
    CompletableFuture<?> before =
        tails.getOrDefault(collection, CompletableFuture.completedFuture(null));
    tails.put(collection, before.thenRunAsync(() -> job.run(explain), threads));
    return Optional.of(job);
  }

  public synchronized Optional<Job> find(String id) {
    return Optional.ofNullable(jobs.get(id));
  }

  /** Newest first. */
  public synchronized List<Job> all() {
    List<Job> all = new ArrayList<>(jobs.values());
    Collections.reverse(all);
    return all;
  }

  public synchronized long unfinished() {
    return jobs.values().stream().filter(job -> !job.hasEnded()).count();
  }

  /** Cancels the jobs of one collection. */
  public void cancelAll(String collection) {
    all().stream().filter(job -> job.collection().equals(collection)).forEach(Job::cancel);
  }

  /** Cancels every job, and gives the running ones a while to notice. */
  @Override
  public void close() {
    all().forEach(Job::cancel);
    all().forEach(job -> job.await(CLOSING));
    threads.shutdown();
  }
}
