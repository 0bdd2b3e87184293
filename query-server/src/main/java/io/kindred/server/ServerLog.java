package io.kindred.server;

import io.javalin.http.Context;
import io.kindred.index.concurrent.Workers;
import java.io.Closeable;
import java.time.Instant;
import java.util.Arrays;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Hands lines to the operator's listeners on a thread of its own, and drops them rather than wait:
 * a full pipe must not stop the server. Users' text cannot start a line or steer a terminal.
 */
final class ServerLog implements Closeable {
  private static final int BACKLOG = 10_000;
  private static final long PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final long CLOSING_MILLIS = 1000;

  /** Controls, line separators, and the marks that reorder text. */
  private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

  private final ServerOptions options;
  private final BlockingQueue<Runnable> backlog = new ArrayBlockingQueue<>(BACKLOG);
  private final AtomicLong dropped = new AtomicLong();
  private final Thread thread = Workers.daemon(this::deliver);
  private volatile boolean closed;

  ServerLog(ServerOptions options) {
    this.options = options;
    thread.start();
  }

  /**
   * Logs the time, the client, the request without its query string, the status and the time taken.
   */
  void request(Context context, float millis) {
    Consumer<String> listener = options.requests();
    if (listener == null) {
      return;
    }
    Instant time = Instant.ofEpochMilli(System.currentTimeMillis());
    String request = context.ip() + " " + context.req().getMethod() + " " + context.path();
    int status = context.statusCode();
    offer(
        () ->
            listener.accept(
                time
                    + " "
                    + escape(request)
                    + " "
                    + status
                    + " "
                    + Math.round(millis * 10) / 10.0
                    + "ms"));
  }

  void problem(String message) {
    offer(() -> options.problems().accept(escape(message)));
  }

  /** Logs a failure that nobody foresaw, with its stack. */
  void defect(Throwable failure) {
    StringBuilder text = new StringBuilder("a request failed: ");
    for (Throwable e = failure; e != null; e = e.getCause()) {
      text.append(e == failure ? "" : "\n  caused by ").append(escape(e.toString()));
      Arrays.stream(e.getStackTrace()).limit(40).forEach(at -> text.append("\n    at ").append(at));
    }
    offer(() -> options.problems().accept(text.toString()));
  }

  private static String escape(String text) {
    return UNPRINTABLE
        .matcher(text)
        .replaceAll(found -> "\\\\u%04x".formatted(found.group().codePointAt(0)));
  }

  private void offer(Runnable line) {
    if (!backlog.offer(line)) {
      dropped.incrementAndGet();
    }
  }

  long dropped() {
    return dropped.get();
  }

  /** Works in rounds, because waking this thread for each line would cost more than the line. */
  private void deliver() {
    for (boolean last = false; !last; ) {
      LockSupport.parkNanos(PAUSE_NANOS);
      last = closed;
      for (Runnable line = backlog.poll(); line != null; line = backlog.poll()) {
        line.run();
      }
    }
  }

  @Override
  public void close() {
    closed = true;
    LockSupport.unpark(thread);
    try {
      thread.join(CLOSING_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
