package io.kindred.embedders.graph;

import io.kindred.embedders.Task;
import io.kindred.embedders.train.Relevance;
import io.kindred.hashing.CoordinateCost;
import io.kindred.storage.graph.Graph;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A cheap stand-in for containment: the target has at least the query's nodes of each label. */
public record LabelInclusion(Task task, CoordinateCost cost) implements Relevance {
  public static final LabelInclusion HINGE =
      new LabelInclusion(Task.CONTAINS, CoordinateCost.HINGE);

  @Override
  public double[] distances(Graph query, List<Graph> targets, double limit) {
    return targets.stream().mapToDouble(target -> includes(target, query) ? 0 : 1).toArray();
  }

  private static boolean includes(Graph target, Graph query) {
    List<String> left = new ArrayList<>();
    IntStream.range(0, target.nodeCount()).mapToObj(target::nodeLabel).forEach(left::add);
    return IntStream.range(0, query.nodeCount()).mapToObj(query::nodeLabel).allMatch(left::remove);
  }
}
