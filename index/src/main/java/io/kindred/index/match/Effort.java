package io.kindred.index.match;

/**
 * How much a matcher may do for one pair: a number of steps, within a deadline. A step is about one
 * node looked at, some nanoseconds. One thread's, and reused from pair to pair.
 */
public final class Effort {
  private static final int STEPS_BETWEEN_CLOCK_READINGS = 1 << 14;

  private final Deadline deadline;
  private long stepsLeft = Long.MAX_VALUE;
  private long untilClock = STEPS_BETWEEN_CLOCK_READINGS;
  private boolean late;

  public Effort(Deadline deadline) {
    this.deadline = deadline;
  }

  /** Grants the next pair this many steps. */
  public Effort allow(long steps) {
    stepsLeft = steps;
    return this;
  }

  /** Counts steps, and says whether the work may go on. */
  public boolean spend(long steps) {
    stepsLeft -= steps;
    untilClock -= steps;
    if (untilClock < 0) {
      untilClock = STEPS_BETWEEN_CLOCK_READINGS;
      late = deadline.hasPassed();
    }
    return stepsLeft >= 0 && !late;
  }
}
