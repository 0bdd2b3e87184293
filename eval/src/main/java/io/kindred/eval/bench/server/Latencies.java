package io.kindred.eval.bench.server;

import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;

/** A histogram of times, true to one percent, whose memory does not grow. Thread-safe. */
final class Latencies {
  private static final double LOG_STEP = Math.log(1.01);

  /** From a microsecond to two hours. */
  private final AtomicLongArray counts = new AtomicLongArray(2300);

  void record(long nanos) {
    int bucket = (int) Math.ceil(Math.log(Math.max(1, nanos / 1e3)) / LOG_STEP);
    counts.incrementAndGet(Math.min(bucket, counts.length() - 1));
  }

  long count() {
    return IntStream.range(0, counts.length()).mapToLong(counts::get).sum();
  }

  /** The time that this share of the requests did not exceed; 0 if there were none. */
  double millis(double share) {
    long left = (long) Math.ceil(share * count());
    int bucket = -1;
    while (left > 0) {
      left -= counts.get(++bucket);
    }
    return bucket < 0 ? 0 : Math.exp(bucket * LOG_STEP) / 1e3;
  }
}
