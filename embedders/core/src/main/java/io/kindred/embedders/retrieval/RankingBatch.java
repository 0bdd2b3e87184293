package io.kindred.embedders.retrieval;

import io.kindred.embedders.graph.GraphModel;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One training step's graphs, the pairs of them whose distance is needed, and how those should
 * compare.
 *
 * @param pairQueries each pair's query
 * @param pairTargets each pair's target
 * @param nearer for each comparison, the pair that should be nearer
 * @param farther for each comparison, the other pair, which has the same query
 * @param weights of the comparisons; each query's add up to the same
 */
record RankingBatch(
    List<GraphModel.Prepared> queries,
    List<GraphModel.Prepared> targets,
    int[] pairQueries,
    int[] pairTargets,
    int[] nearer,
    int[] farther,
    float[] weights) {
  int[] querySizes() {
    return queries.stream().mapToInt(GraphModel.Prepared::nodeCount).toArray();
  }

  int[] targetSizes() {
    return targets.stream().mapToInt(GraphModel.Prepared::nodeCount).toArray();
  }

  /** One query's judged targets and their exact distances, NaN where undecided. */
  record Judged(int[] targets, double[] distances) {}

  static RankingBatch of(
      List<GraphModel.Prepared> queries, List<GraphModel.Prepared> targets, List<Judged> judged) {
    IntStream.Builder pairQueries = IntStream.builder();
    IntStream.Builder pairTargets = IntStream.builder();
    IntStream.Builder nearer = IntStream.builder();
    IntStream.Builder farther = IntStream.builder();
    int[] comparisons = new int[judged.size()];
    int first = 0;
    for (int query = 0; query < judged.size(); query++) {
      double[] distances = judged.get(query).distances;
      for (int i = 0; i < distances.length; i++) {
        pairQueries.add(query);
        pairTargets.add(judged.get(query).targets[i]);
        for (int j = 0; j < distances.length; j++) {
          if (distances[i] < distances[j]) {
            nearer.add(first + i);
            farther.add(first + j);
            comparisons[query]++;
          }
        }
      }
      first += distances.length;
    }
    float[] weights = new float[Arrays.stream(comparisons).sum()];
    int next = 0;
    for (int count : comparisons) {
      Arrays.fill(weights, next, next + count, 1f / Math.max(1, count * judged.size()));
      next += count;
    }
    return new RankingBatch(
        queries,
        targets,
        pairQueries.build().toArray(),
        pairTargets.build().toArray(),
        nearer.build().toArray(),
        farther.build().toArray(),
        weights);
  }
}
