package io.kindred.index.write;

import io.kindred.index.IndexSummary;
import io.kindred.index.Kind;
import io.kindred.storage.InputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The counts, errors and remarks of one run. Only the thread that leads the run writes to it. */
final class RunLog {
  private static final int MOST_KEPT = 1000;

  private record Summary(
      long added,
      long replaced,
      long deleted,
      long unchanged,
      long rejected,
      long repeats,
      long renamed,
      long passedOver,
      long items,
      List<InputException> errors,
      List<String> warnings,
      Duration took)
      implements IndexSummary {}

  private final IndexJob job;
  private final long start;
  private final Consumer<InputException> onRejected;
  private final List<InputException> errors = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private long rejected;

  long stored;
  long replaced;
  long deleted;
  long unchanged;
  long repeats;
  long renamed;

  RunLog(IndexJob job) {
    this(job, System.nanoTime(), job.onRejected());
  }

  private RunLog(IndexJob job, long start, Consumer<InputException> onRejected) {
    this.job = job;
    this.start = start;
    this.onRejected = onRejected;
  }

  /** A log with the remarks so far, for an attempt at the records. */
  RunLog copy() {
    return copy(onRejected);
  }

  /** The same for a further attempt, whose rejections the listener has heard of. */
  RunLog quietCopy() {
    return copy(error -> {});
  }

  private RunLog copy(Consumer<InputException> listener) {
    RunLog copy = new RunLog(job, start, listener);
    copy.notes.addAll(notes);
    copy.warnings.addAll(warnings);
    return copy;
  }

  /** Records a skipped record, or in a strict run throws. */
  void reject(InputException error) {
    if (job.strict()) {
      throw error;
    }
    if (rejected++ < MOST_KEPT) {
      errors.add(error);
    }
    onRejected.accept(error);
  }

  /** A remark on a file or on the run, which comes before those on single records. */
  void note(String remark) {
    if (notes.size() < MOST_KEPT) {
      notes.add(remark);
    }
  }

  void warn(String remark) {
    if (warnings.size() < MOST_KEPT && !warnings.contains(remark)) {
      warnings.add(remark);
    }
  }

  /** Fails a run that was given something and could store nothing. */
  void requireProgress(Kind kind) {
    if (job.hasContent() && stored == 0) {
      throw errors.isEmpty()
          ? new InputException(
              job.paths().isEmpty() ? "the input" : job.paths().get(0).toString(),
              "found no " + kind + ", so nothing was indexed")
          : new InputException(
              errors.get(0).place(), errors.get(0).reason() + "; nothing was indexed");
    }
  }

  IndexSummary summary(long items, long passedOver) {
    return new Summary(
        stored - replaced,
        replaced,
        deleted,
        unchanged,
        rejected,
        repeats,
        renamed,
        passedOver,
        items,
        List.copyOf(errors),
        Stream.concat(notes.stream(), warnings.stream()).limit(MOST_KEPT).toList(),
        Duration.ofNanos(System.nanoTime() - start));
  }
}
