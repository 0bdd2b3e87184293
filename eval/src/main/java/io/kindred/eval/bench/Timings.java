package io.kindred.eval.bench;

import io.kindred.index.concurrent.Workers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntConsumer;

/** The seconds that each of some queries took, and all of them on the clock. */
public record Timings(double[] seconds, double wallSeconds) {
  /** Passes are repeated until this much time has gone by, so that the compiler has settled. */
  private static final double WARM_UP_SECONDS = 3;

  private static final int PASSES = 3;

  /** Times one pass over the queries, on this many client threads. */
  static Timings once(int queries, int threads, IntConsumer query) throws IOException {
    double[] seconds = new double[queries];
    long start = System.nanoTime();
    Workers.run(
        queries,
        threads,
        () ->
            i -> {
              long before = System.nanoTime();
              query.accept(i);
              seconds[i] = since(before);
            });
    return new Timings(seconds, since(start));
  }

  /** Warms up, then returns the middle one of three passes. A quick run is one cold pass. */
  public static Timings warm(int queries, int threads, boolean quick, IntConsumer query)
      throws IOException {
    if (quick) {
      return once(queries, threads, query);
    }
    for (long start = System.nanoTime(); since(start) < WARM_UP_SECONDS; ) {
      once(queries, threads, query);
    }
    List<Timings> passes = new ArrayList<>();
    while (passes.size() < PASSES) {
      passes.add(once(queries, threads, query));
    }
    passes.sort(Comparator.comparingDouble(Timings::wallSeconds));
    return passes.get(PASSES / 2);
  }

  static Timings ofSequence(double[] seconds) {
    return new Timings(seconds, Arrays.stream(seconds).sum());
  }

  public static double since(long nanoTime) {
    return (System.nanoTime() - nanoTime) / 1e9;
  }

  public double medianMillis() {
    double[] sorted = Arrays.stream(seconds).sorted().toArray();
    return 500 * (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]);
  }

  double meanMillis() {
    return 1000 * Arrays.stream(seconds).average().orElseThrow();
  }
}
