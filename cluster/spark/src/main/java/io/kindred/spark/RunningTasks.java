package io.kindred.spark;

import java.io.Closeable;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerApplicationEnd;
import org.apache.spark.scheduler.SparkListenerJobEnd;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.scheduler.SparkListenerTaskStart;
import org.jspecify.annotations.Nullable;

/**
 * Waits, on closing, for every task of one job. Spark ends a job while the siblings of a failed
 * task, or speculative copies, are still running, and even stopping the context does not wait for
 * them. They would write again where the driver has just cleaned up.
 */
final class RunningTasks extends SparkListener implements Closeable {
  private static final String MARK = "kindred.watched";

  /** A task that hangs must not keep the run from ending. */
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(5);

  private final JavaSparkContext spark;
  private final String mark = UUID.randomUUID().toString();
  private final CountDownLatch quiet = new CountDownLatch(1);

  // Spark delivers events in order on one thread, which alone touches these.
  private final Set<Long> running = new HashSet<>();
  private @Nullable Integer job;
  private boolean jobEnded;

  private RunningTasks(JavaSparkContext spark) {
    this.spark = spark;
  }

  /** Watches the next job that this thread starts. */
  static RunningTasks ofNextJob(JavaSparkContext spark) {
    RunningTasks tasks = new RunningTasks(spark);
    spark.setLocalProperty(MARK, tasks.mark);
    spark.sc().addSparkListener(tasks);
    return tasks;
  }

  @Override
  public void onJobStart(SparkListenerJobStart start) {
    if (mark.equals(start.properties().getProperty(MARK))) {
      job = start.jobId();
    }
  }

  @Override
  public void onTaskStart(SparkListenerTaskStart start) {
    running.add(start.taskInfo().taskId());
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd end) {
    running.remove(end.taskInfo().taskId());
    signalIfQuiet();
  }

  @Override
  public void onJobEnd(SparkListenerJobEnd end) {
    jobEnded |= job != null && job == end.jobId();
    signalIfQuiet();
  }

  @Override
  public void onApplicationEnd(SparkListenerApplicationEnd end) {
    quiet.countDown();
  }

  private void signalIfQuiet() {
    if (jobEnded && running.isEmpty()) {
      quiet.countDown();
    }
  }

  @Override
  public void close() {
    try {
      boolean unused = quiet.await(LONGEST_WAIT.toSeconds(), TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      spark.sc().removeSparkListener(this);
    }
  }
}
