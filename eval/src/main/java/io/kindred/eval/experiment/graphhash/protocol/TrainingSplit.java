package io.kindred.eval.experiment.graphhash.protocol;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.Task;
import io.kindred.embedders.retrieval.CoordinateMaps;
import io.kindred.embedders.train.Relevance;
import io.kindred.hashing.CoordinateCost;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.storage.graph.Graph;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;

/** The paper's supervision: the training queries alone, each graph relevant or not. */
final class TrainingSplit implements Relevance {
  /** As many graphs as the paper's encoder learns its hash functions from. */
  private static final int HASHED_GRAPHS = 500;

  private final Relevance exact;
  private final Dataset data;
  private final Map<Graph, BitSet> relevant = new HashMap<>();
  private final Map<Graph, Integer> classes = new HashMap<>();

  TrainingSplit(Dataset data, RelevanceRule criterion) {
    this.data = data;
    exact = criterion.exact();
    data.splits().training().forEach(query -> relevant.put(query.graph(), query.relevant()));
    data.distinct().forEach(graph -> classes.put(graph, classes.size()));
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
  public Optional<Graph> queryFor(Graph target, Random random) {
    int number = requireNonNull(classes.get(target));
    List<Dataset.Judged> all = data.splits().training();
    List<Dataset.Judged> fitting = all.stream().filter(q -> q.relevant().get(number)).toList();
    List<Dataset.Judged> choices = fitting.isEmpty() ? all : fitting;
    return Optional.of(choices.get(random.nextInt(choices.size())).graph());
  }

  @Override
  public double[] distances(Graph query, List<Graph> targets, double limit) {
    return targets.stream()
        .mapToDouble(target -> isRelevant(query, target) ? 0 : Double.POSITIVE_INFINITY)
        .toArray();
  }

  private boolean isRelevant(Graph query, Graph target) {
    return requireNonNull(relevant.get(query)).get(requireNonNull(classes.get(target)));
  }

  /** The pairs from which to learn hash functions for a view of graphs. */
  CoordinateMaps.Examples examples(Function<Graph, SortedCoordinates> view) {
    List<Graph> queries = data.splits().training().stream().map(Dataset.Judged::graph).toList();
    List<Graph> items = data.sample().stream().limit(HASHED_GRAPHS).toList();
    float[][] labels = new float[queries.size()][items.size()];
    for (int query = 0; query < labels.length; query++) {
      for (int item = 0; item < items.size(); item++) {
        labels[query][item] = isRelevant(queries.get(query), items.get(item)) ? 1 : 0;
      }
    }
    return new CoordinateMaps.Examples(
        queries.stream().map(view).toList(), items.stream().map(view).toList(), labels);
  }
}
