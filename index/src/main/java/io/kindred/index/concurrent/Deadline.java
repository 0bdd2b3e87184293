package io.kindred.index.concurrent;

import java.time.Duration;
import java.util.function.BooleanSupplier;

/** The moment at which a search must stop. Thread-safe. */
public final class Deadline {
  /** Never passes. */
  public static final Deadline NONE = new Deadline(0, Long.MAX_VALUE, () -> false);

  private static final Duration LONGEST = Duration.ofNanos(Long.MAX_VALUE);

  private final long start;
  private final long nanos;
  private final BooleanSupplier cancelled;

  private Deadline(long start, long nanos, BooleanSupplier cancelled) {
    this.start = start;
    this.nanos = nanos;
    this.cancelled = cancelled;
  }

  public static Deadline after(Duration timeout) {
    return timeout.compareTo(LONGEST) >= 0
        ? NONE
        : new Deadline(System.nanoTime(), timeout.toNanos(), NONE.cancelled);
  }

  /** The same moment, or the one from which the condition holds, if that comes first. */
  public Deadline or(BooleanSupplier condition) {
    return new Deadline(start, nanos, condition);
  }

  /** The time left, whatever the condition says; never negative. */
  public Duration remaining() {
    return nanos == Long.MAX_VALUE
        ? LONGEST
        : Duration.ofNanos(Math.max(0, nanos - (System.nanoTime() - start)));
  }

  public boolean hasPassed() {
    return (nanos != Long.MAX_VALUE && System.nanoTime() - start >= nanos)
        || cancelled.getAsBoolean();
  }
}
