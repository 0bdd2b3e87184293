package io.kindred.eval.experiment.graphhash.protocol;

import io.kindred.embedders.Task;
import io.kindred.embedders.train.Relevance;
import io.kindred.hashing.CoordinateCost;
import io.kindred.storage.graph.Graph;
import java.util.List;

/**
 * Kindred's own supervision, which makes up its queries. Small graphs without labels are few, so
 * some of those are isomorphic to a validation or test query, and get no labels.
 */
final class Withholding implements Relevance {
  private final Relevance exact;
  private final IsomorphismClasses heldOut = new IsomorphismClasses();

  Withholding(Dataset.Splits splits, RelevanceRule criterion) {
    exact = criterion.exact();
    splits.validation().forEach(query -> heldOut.add(query.graph()));
    splits.test().forEach(query -> heldOut.add(query.graph()));
  }

  @Override
  public Task task() {
    return exact.task();
  }

  @Override
  public CoordinateCost cost() {
    return exact.cost();
  }

  @Override
  public synchronized double[] distances(Graph query, List<Graph> targets, double limit) {
    return heldOut.find(query) == IsomorphismClasses.ABSENT
        ? exact.distances(query, targets, limit)
        : targets.stream().mapToDouble(target -> Double.NaN).toArray();
  }
}
