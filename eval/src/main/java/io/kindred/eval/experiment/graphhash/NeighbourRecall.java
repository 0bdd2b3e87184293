package io.kindred.eval.experiment.graphhash;

import io.kindred.hashing.SortedCoordinates;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * How many of the ten nearest neighbours the buckets find. An item as near as the tenth counts as
 * one of them.
 *
 * @param recall one for each share of the corpus re-ranked
 * @param postings read for a query, per corpus graph
 */
record NeighbourRecall(double[] recall, double postings) {
  private static final int NEIGHBOURS = 10;

  static NeighbourRecall measure(
      HashedCorpus corpus, List<SortedCoordinates> queries, double... shares) {
    double[] recall = new double[shares.length];
    double postings = 0;
    for (SortedCoordinates query : queries) {
      double[] distances = corpus.distances(query);
      double tenth = tenthSmallest(distances);
      HashedCorpus.Candidates candidates = corpus.candidates(query);
      postings += (double) candidates.postingsRead() / distances.length / queries.size();
      int[] places =
          IntStream.range(0, distances.length)
              .filter(item -> distances[item] <= tenth)
              .map(item -> candidates.places()[item])
              .toArray();
      for (int i = 0; i < shares.length; i++) {
        int reranked = (int) (shares[i] * distances.length);
        long found = Arrays.stream(places).filter(place -> place < reranked).count();
        recall[i] += (double) Math.min(found, NEIGHBOURS) / NEIGHBOURS / queries.size();
      }
    }
    return new NeighbourRecall(recall, postings);
  }

  private static double tenthSmallest(double[] values) {
    PriorityQueue<Double> smallest = new PriorityQueue<>(Comparator.reverseOrder());
    for (double value : values) {
      if (smallest.size() < NEIGHBOURS) {
        smallest.add(value);
      } else if (value < smallest.element()) {
        smallest.remove();
        smallest.add(value);
      }
    }
    return smallest.element();
  }
}
