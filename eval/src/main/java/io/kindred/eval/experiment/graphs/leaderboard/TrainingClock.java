package io.kindred.eval.experiment.graphs.leaderboard;

import io.kindred.embedders.Task;
import io.kindred.embedders.train.LoopState;
import io.kindred.embedders.train.Relevance;
import io.kindred.embedders.train.TrainingMonitor;
import io.kindred.hashing.CoordinateCost;
import io.kindred.storage.graph.Graph;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Ends training after so much of its thread's CPU time. Exact labelling is not counted: it is the
 * same work for every encoder, and would hold back those that take more steps.
 */
final class TrainingClock implements TrainingMonitor {
  private final double seconds;
  private double start;

  TrainingClock(double seconds) {
    this.seconds = seconds;
  }

  static double cpuSeconds() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9;
  }

  @Override
  public Optional<LoopState> beginLoop() {
    start = cpuSeconds();
    return Optional.empty();
  }

  @Override
  public OptionalDouble timeSpent() {
    return OptionalDouble.of((cpuSeconds() - start) / seconds);
  }

  /** The same labels, while computing which the clock stands still. */
  Relevance excluding(Relevance labels) {
    return new Relevance() {
      @Override
      public Task task() {
        return labels.task();
      }

      @Override
      public CoordinateCost cost() {
        return labels.cost();
      }

      @Override
      public double[] distances(Graph query, List<Graph> targets, double limit) {
        double before = cpuSeconds();
        double[] distances = labels.distances(query, targets, limit);
        start += cpuSeconds() - before;
        return distances;
      }
    };
  }
}
