package io.kindred.storage;

/** Hears how long work is going. It may be called from any thread, and may throw to cancel. */
@PublicApi
@FunctionalInterface
public interface Progress {
  /** Reports to nobody. */
  Progress NONE = (stage, done, total) -> {};

  /**
   * Reports a step.
   *
   * @param stage what is being done, such as {@code training}
   * @param total the count at which the stage ends, or 0 if that is unknown
   */
  void update(String stage, long done, long total);
}
