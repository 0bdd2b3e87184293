package io.kindred.cli.common;

import io.kindred.index.json.JsonText;
import io.kindred.storage.Progress;
import java.io.PrintWriter;
import java.util.concurrent.TimeUnit;

/**
 * Results on standard output; warnings and progress on standard error. On a terminal, progress is a
 * bar that redraws itself; elsewhere, a line now and then. Thread-safe.
 */
public final class Console implements Progress, AutoCloseable {
  private static final boolean TERMINAL = Boolean.getBoolean("kindred.terminal");
  private static final long INTERVAL = TimeUnit.MILLISECONDS.toNanos(TERMINAL ? 200 : 10_000);
  private static final int BAR_WIDTH = 24;

  private final PrintWriter out;
  private final PrintWriter err;
  private String stage = "";
  private long stageStart;
  private long lastDone;
  private long lastShown = System.nanoTime();
  private boolean barShowing;

  Console(PrintWriter out, PrintWriter err) {
    this.out = out;
    this.err = err;
  }

  /** Prints a line of results. */
  public synchronized void print(String line) {
    clearBar();
    out.print(line);
    out.print('\n');
  }

  public void printJson(Object value) {
    print(JsonText.of(value));
  }

  public synchronized void flush() {
    out.flush();
  }

  /** Whether the results still have a reader: after {@code | head}, they do not. */
  public synchronized boolean isRead() {
    return !out.checkError();
  }

  /** Ends the command quietly once its results have no reader. */
  public void requireReader() {
    if (!isRead()) {
      throw new ReaderGone();
    }
  }

  static final class ReaderGone extends RuntimeException {}

  /** Tells the user something that is no result. */
  public synchronized void tell(String line) {
    clearBar();
    out.flush();
    err.print(printable(line));
    err.print('\n');
    err.flush();
  }

  /** Says what was guessed or decided on the user's behalf. */
  public void note(String remark) {
    tell("note: " + remark);
  }

  public void warn(String warning) {
    tell("warning: " + warning);
  }

  /** Text from a user's file, without the control characters that would steer a terminal. */
  public static String printable(String text) {
    StringBuilder safe = new StringBuilder(text);
    for (int i = 0; i < safe.length(); i++) {
      if (Character.isISOControl(safe.charAt(i)) && safe.charAt(i) != '\n') {
        safe.setCharAt(i, ' ');
      }
    }
    return safe.toString();
  }

  @Override
  public synchronized void update(String stage, long done, long total) {
    long now = System.nanoTime();
    boolean newStage = !stage.equals(this.stage) || done < lastDone;
    lastDone = done;
    if (newStage) {
      this.stage = stage;
      stageStart = now;
    }
    if (now - lastShown < INTERVAL && !(newStage && barShowing)) {
      return;
    }
    lastShown = now;
    String line = describe(done, total, (now - stageStart) / 1e9);
    if (TERMINAL) {
      out.flush();
      err.print("\r" + line + "\033[K");
      err.flush();
      barShowing = true;
    } else {
      tell(line);
    }
  }

  private String describe(long done, long total, double seconds) {
    if (total <= 0) {
      return done > 0 ? "%s %,d".formatted(stage, done) : stage + "...";
    }
    double share = Math.min(1, (double) done / total);
    int filled = (int) (share * BAR_WIDTH);
    String bar = TERMINAL ? " [" + "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled) + "]" : "";
    String left =
        seconds > 1 && done > 0 ? ", %.0f s left".formatted(seconds / share - seconds) : "";
    return "%s%s %,d of %,d%s".formatted(stage, bar, done, total, left);
  }

  private void clearBar() {
    if (barShowing) {
      barShowing = false;
      err.print("\r\033[K");
      err.flush();
    }
  }

  @Override
  public synchronized void close() {
    clearBar();
    out.flush();
  }
}
