package io.kindred.index.match;

import io.kindred.embedders.Task;
import io.kindred.embedders.train.Relevance;
import io.kindred.hashing.CoordinateCost;
import io.kindred.index.EditCosts;
import io.kindred.index.EditCosts.Operation;
import io.kindred.index.concurrent.Deadline;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Training labels from the exact matchers. Each pair gets a fixed number of steps and no clock, so
 * the labels are the same on every machine.
 */
public final class ExactRelevance implements Relevance {
  private static final long CONTAINMENT_STEPS = 20_000;
  private static final long EDIT_STEPS = 400_000;

  private final @Nullable EditCosts costs;

  /** Training asks about the same targets again and again, and packing costs more than matching. */
  private final Map<Identity, byte[]> packed = new ConcurrentHashMap<>();

  private record Identity(Graph graph) {
    @Override
    @SuppressWarnings("ReferenceEquality") // Comparing contents would cost as much as packing.
    public boolean equals(@Nullable Object other) {
      return other instanceof Identity that && graph == that.graph;
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(graph);
    }
  }

  private ExactRelevance(@Nullable EditCosts costs) {
    this.costs = costs;
  }

  /** Non-induced containment. Make one for each training run: it remembers the targets. */
  public static Relevance containment() {
    return new ExactRelevance(null);
  }

  /** Edit distance at these costs. Make one for each training run: it remembers the targets. */
  public static Relevance editDistance(EditCosts costs) {
    return new ExactRelevance(costs);
  }

  @Override
  public Task task() {
    return costs == null ? Task.CONTAINS : new Task(Task.Kind.EDIT, costs.toString());
  }

  @Override
  public CoordinateCost cost() {
    if (costs == null) {
      return CoordinateCost.HINGE;
    }
    return new CoordinateCost(
        (costs.of(Operation.NODE_DELETE) + costs.of(Operation.EDGE_DELETE)) / 2,
        (costs.of(Operation.NODE_INSERT) + costs.of(Operation.EDGE_INSERT)) / 2);
  }

  @Override
  public double[] distances(Graph query, List<Graph> targets, double limit) {
    ToDoubleFunction<byte[]> distance =
        costs == null ? containmentOf(query) : editDistanceFrom(query, costs, limit);
    return targets.stream()
        .map(
            target -> packed.computeIfAbsent(new Identity(target), t -> GraphCodec.encode(t.graph)))
        .mapToDouble(distance)
        .toArray();
  }

  private static ToDoubleFunction<byte[]> containmentOf(Graph query) {
    Matcher matcher = new ContainsMatcher(query, false);
    Effort effort = new Effort(Deadline.NONE);
    return target ->
        switch (matcher.test(target, 0, effort.allow(CONTAINMENT_STEPS))) {
          case YES -> 0;
          case NO -> 1;
          case UNDECIDED, UNRECORDED -> Double.NaN;
        };
  }

  private static ToDoubleFunction<byte[]> editDistanceFrom(
      Graph query, EditCosts costs, double limit) {
    CostUnits units = new CostUnits(costs);
    long most = units.atMost(limit);
    EditSearch search = new EditSearch(query, units);
    Effort effort = new Effort(Deadline.NONE);
    return target ->
        switch (search.load(target, 0).within(0, most, effort.allow(EDIT_STEPS))) {
          case YES -> units.toDistance(search.upper());
          case NO -> Double.POSITIVE_INFINITY;
          case UNDECIDED, UNRECORDED -> Double.NaN;
        };
  }
}
