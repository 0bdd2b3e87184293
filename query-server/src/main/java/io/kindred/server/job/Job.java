package io.kindred.server.job;

import io.kindred.index.IndexRequest;
import io.kindred.index.IndexSummary;
import io.kindred.index.json.JsonText;
import io.kindred.index.json.Replies;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import java.io.Closeable;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/** One long write. It is committed whole, or changes nothing. Thread-safe. */
public final class Job {
  private static final int MOST_ERRORS = 1000;

  /** What a job does. */
  public enum Type {
    INDEX,
    TRAIN,
    REINDEX
  }

  private enum State {
    QUEUED,
    RUNNING,
    SUCCEEDED,
    FAILED,
    CANCELLED
  }

  /**
   * The work of a job.
   *
   * @param write runs the request, once the job has added its listeners
   * @param files closed when the job ends, however it does
   */
  public record Work(
      IndexRequest.Builder request, Function<IndexRequest, IndexSummary> write, Closeable files) {}

  private record Step(String stage, long done, long total) {}

  private final String id = UUID.randomUUID().toString();
  private final Instant created = Instant.now();
  private final Type type;
  private final String collection;
  private final List<InputException> errors = new ArrayList<>();
  private final CountDownLatch ended = new CountDownLatch(1);
  private volatile Step step = new Step("queued", 0, 0);
  private volatile boolean cancelled;
  private @Nullable Work work;
  private State state = State.QUEUED;
  private @Nullable IndexSummary summary;
  private @Nullable String failure;

  Job(Type type, String collection, Work work) {
    this.type = type;
    this.collection = collection;
    this.work = work;
  }

  public String id() {
    return id;
  }

  String collection() {
    return collection;
  }

  boolean hasEnded() {
    return ended.getCount() == 0;
  }

  /** Does the work, unless it was cancelled while it waited. */
  void run(Function<Throwable, String> explain) {
    Work taken = take();
    if (taken == null) {
      return;
    }
    try {
      IndexSummary done =
          taken.write.apply(taken.request.progress(this::report).onRejected(this::reject).build());
      synchronized (this) {
        summary = done;
      }
      end(taken, State.SUCCEEDED);
    } catch (RuntimeException | Error e) {
      if (!cancelled) {
        fail(explain.apply(e));
      }
      end(taken, cancelled ? State.CANCELLED : State.FAILED);
    }
  }

  private synchronized @Nullable Work take() {
    Work taken = work;
    work = null;
    if (taken != null && !cancelled) {
      state = State.RUNNING;
      step = new Step("starting", 0, 0);
    }
    return taken;
  }

  private void report(String stage, long done, long total) {
    if (cancelled) {
      throw new KindredException("the job was cancelled");
    }
    step = new Step(stage, done, total);
  }

  private synchronized void reject(InputException error) {
    if (errors.size() < MOST_ERRORS) {
      errors.add(error);
    }
  }

  private synchronized void fail(String reason) {
    failure = reason;
  }

  private void end(Work done, State outcome) {
    IOUtils.closeWhileHandlingException(done.files);
    synchronized (this) {
      state = outcome;
      if (summary != null) {
        long records =
            summary.added() + summary.replaced() + summary.repeats() + summary.rejected();
        long count = type == Type.INDEX ? records : summary.items();
        step = new Step("done", count, count);
      }
    }
    ended.countDown();
  }

  /** Stops the job at its next step. One that has begun to commit still succeeds. */
  public void cancel() {
    cancelled = true;
    Work waiting = take();
    if (waiting != null) {
      end(waiting, State.CANCELLED);
    }
  }

  /** Waits this long at most for the job to end, and says whether it has. */
  public boolean await(Duration patience) {
    try {
      return ended.await(patience.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return hasEnded();
    }
  }

  /** The job as it is now, for {@link JsonText}. */
  public synchronized Object toJson() {
    Step now = step;
    Map<String, @Nullable Object> reply = JsonText.object("id", id, "type", word(type));
    reply.put("collection", collection);
    reply.put("state", word(state));
    reply.put("created", created);
    reply.put(
        "progress", JsonText.object("stage", now.stage, "done", now.done, "total", now.total));
    reply.put("summary", summary == null ? Map.of() : Replies.summary(summary));
    reply.put("errors", Replies.errors(errors));
    if (failure != null) {
      reply.put("detail", failure);
    }
    return reply;
  }

  private static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
