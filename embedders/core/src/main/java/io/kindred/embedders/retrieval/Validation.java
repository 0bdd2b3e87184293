package io.kindred.embedders.retrieval;

import io.kindred.embedders.Task;
import io.kindred.embedders.graph.GraphModel;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.train.Relevance;
import io.kindred.hashing.CoordinateCost;
import io.kindred.hashing.Quantiser;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.hashing.VectorSet;
import io.kindred.storage.graph.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Queries that training never sees, with their exact gains in a small pool of graphs. */
final class Validation {
  /** So few queries cannot tell apart two errors that are this close; the later state wins. */
  static final double NOISE = 0.02;

  private static final int POOL = 200;
  private static final int MOST_JUDGED = 800;
  private static final int FEWEST_QUERIES = 8;
  private static final int MOST_QUERIES = 100;

  private final List<GraphModel.Prepared> queries = new ArrayList<>();
  private final List<GraphModel.Prepared> pool;
  private final List<double[]> gains = new ArrayList<>();
  private final CoordinateCost cost;

  /**
   * Labels the pairs.
   *
   * @param limit for edit distance, the largest that gains anything
   */
  Validation(
      List<Graph> asked,
      List<Graph> targets,
      Relevance relevance,
      double limit,
      PreparedGraphs prepared) {
    List<Graph> chosen = poolFor(asked, targets, relevance);
    pool = chosen.stream().map(prepared::of).toList();
    cost = relevance.cost();
    double useless = relevance.task().kind() == Task.Kind.EDIT ? limit + 1 : 1;
    for (Graph query : asked) {
      prepared
          .attempt(query)
          .ifPresent(
              ready -> {
                queries.add(ready);
                gains.add(
                    Arrays.stream(relevance.distances(query, chosen, limit))
                        .map(distance -> distance < useless ? 1 - distance / useless : 0)
                        .toArray());
              });
    }
  }

  /** How many of the first targets to keep from training, to make queries of. */
  static int heldOut(int targets, Relevance relevance) {
    return relevance.heldOutQueries().isEmpty() ? Math.min(MOST_QUERIES, targets / 8) : 0;
  }

  /** The user's held-out queries, or else made-up ones; fewer for a run of few steps. */
  static List<Graph> queries(List<Graph> heldOut, Relevance relevance, int steps, Random random) {
    if (heldOut.isEmpty()) {
      return relevance.heldOutQueries().stream().limit(MOST_QUERIES).toList();
    }
    return IntStream.range(0, Math.max(FEWEST_QUERIES, Math.min(MOST_QUERIES, steps)))
        .mapToObj(i -> TrainingQueries.from(heldOut.get(i % heldOut.size()), relevance, random))
        .toList();
  }

  /** The first targets, and the answers to a user's queries, which may be few among all. */
  private static List<Graph> poolFor(List<Graph> asked, List<Graph> targets, Relevance relevance) {
    BitSet chosen = new BitSet();
    chosen.set(0, Math.min(POOL, targets.size()));
    if (!relevance.heldOutQueries().isEmpty()) {
      for (int i = 0; i < asked.size() && chosen.cardinality() < MOST_JUDGED; i++) {
        double[] distances = relevance.distances(asked.get(i), targets, 1);
        IntStream.range(0, distances.length).filter(t -> distances[t] < 1).forEach(chosen::set);
      }
    }
    return chosen.stream().mapToObj(targets::get).toList();
  }

  /** Whether the network still gives numbers. */
  boolean isSound(NodeEmbedder network) {
    return areFinite(network.embedEach(pool.subList(0, Math.min(FEWEST_QUERIES, pool.size()))));
  }

  /** One less the mean NDCG of the pool as the sorted distance ranks it; NaN after divergence. */
  double error(NodeEmbedder network) {
    List<VectorSet> targets = network.embedEach(pool);
    List<VectorSet> asked = network.embedEach(queries);
    if (!areFinite(targets) || !areFinite(asked)) {
      return Double.NaN;
    }
    Quantiser quantiser = network.quantiserFor(targets);
    List<SortedCoordinates> sorted = targets.stream().map(quantiser::sort).toList();
    return 1
        - IntStream.range(0, asked.size())
            .filter(query -> Arrays.stream(gains.get(query)).sum() > 0)
            .mapToDouble(query -> ndcg(quantiser.sort(asked.get(query)), sorted, gains.get(query)))
            .average()
            .orElse(0);
  }

  private double ndcg(SortedCoordinates query, List<SortedCoordinates> targets, double[] gain) {
    double[] distances = targets.stream().mapToDouble(t -> query.distanceTo(t, cost)).toArray();
    // A tie counts against the network, or one that gives every graph the same would look good.
    Comparator<Integer> ranked =
        Comparator.<Integer>comparingDouble(t -> distances[t]).thenComparingDouble(t -> gain[t]);
    return discounted(gain, ranked) / discounted(gain, Comparator.comparingDouble(t -> -gain[t]));
  }

  private static double discounted(double[] gain, Comparator<Integer> order) {
    List<Integer> ranking = IntStream.range(0, gain.length).boxed().sorted(order).toList();
    return IntStream.range(0, gain.length)
        .mapToDouble(rank -> gain[ranking.get(rank)] / StrictMath.log(rank + 2.0))
        .sum();
  }

  private static boolean areFinite(List<VectorSet> sets) {
    return sets.stream().allMatch(set -> Parameters.areFinite(set.values()));
  }
}
