package io.kindred.index.match;

import java.time.Duration;

/** The moment at which a search must stop. Thread-safe. */
public final class Deadline {
  /** Never passes. */
  public static final Deadline NONE = new Deadline(0, Long.MAX_VALUE);

  private static final Duration LONGEST = Duration.ofNanos(Long.MAX_VALUE);

  private final long start;
  private final long nanos;

  private Deadline(long start, long nanos) {
    this.start = start;
    this.nanos = nanos;
  }

  public static Deadline after(Duration timeout) {
    return timeout.compareTo(LONGEST) >= 0
        ? NONE
        : new Deadline(System.nanoTime(), timeout.toNanos());
  }

  public boolean hasPassed() {
    return nanos != Long.MAX_VALUE && System.nanoTime() - start >= nanos;
  }
}
