package io.kindred.index.match;

import io.kindred.index.concurrent.Deadline;
import org.jspecify.annotations.Nullable;

/**
 * How much a matcher may do for one pair: a number of steps, within a deadline. A step is about one
 * node looked at, some nanoseconds. One thread's, and reused from pair to pair.
 */
public final class Effort {
  private static final int STEPS_BETWEEN_CLOCK_READINGS = 1 << 14;
  private static final int GROWTH = 16;

  private final Deadline deadline;
  private @Nullable Effort whole;
  private long stepsLeft = Long.MAX_VALUE;
  private long untilClock = STEPS_BETWEEN_CLOCK_READINGS;
  private boolean late;

  public Effort(Deadline deadline) {
    this.deadline = deadline;
  }

  /**
   * The steps for the next round. A hard pair waits for a later round with more, so that it cannot
   * starve the easy ones before a deadline.
   */
  public static long more(long steps) {
    return steps > Long.MAX_VALUE / GROWTH ? Long.MAX_VALUE : steps * GROWTH;
  }

  /** Grants the next pair this many steps. */
  public Effort allow(long steps) {
    stepsLeft = steps;
    return this;
  }

  /** At most so many of this effort's steps, for one attempt of several. */
  Effort part(long steps) {
    Effort part = new Effort(Deadline.NONE).allow(steps);
    part.whole = this;
    return part;
  }

  /** Counts steps, and says whether the work may go on. */
  public boolean spend(long steps) {
    stepsLeft -= steps;
    untilClock -= steps;
    if (untilClock < 0) {
      untilClock = STEPS_BETWEEN_CLOCK_READINGS;
      late = deadline.hasPassed();
    }
    return (whole == null || whole.spend(steps)) && stepsLeft >= 0 && !late;
  }
}
