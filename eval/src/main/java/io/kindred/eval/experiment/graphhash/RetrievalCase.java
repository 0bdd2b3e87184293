package io.kindred.eval.experiment.graphhash;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.train.Relevance;
import io.kindred.eval.metrics.Area;
import io.kindred.eval.metrics.JudgedRanking;
import io.kindred.eval.metrics.RelevantItems;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.storage.graph.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Queries with their exactly known hits in a corpus. Each query has at least one.
 *
 * @param undecided the pairs that the bounded matcher left open, which count as not relevant
 */
record RetrievalCase(
    List<Graph> corpus, List<Graph> queries, List<BitSet> relevant, long undecided) {
  /** The shares of the corpus at which the area's curve is measured. */
  private static final double[] SHARES = {
    0, 0.005, 0.01, 0.02, 0.035, 0.05, 0.075, 0.1, 0.15, 0.2, 0.3, 0.4, 0.6, 0.8, 1
  };

  /**
   * How well an encoder retrieves. Average precision divides by all of a query's hits.
   *
   * @param map of the whole corpus, ranked by the learned distance
   * @param area under MAP against the share taken from the buckets
   * @param postings read for a query, per corpus graph
   */
  record Quality(double map, double area, double postings) {}

  /** Labels the pairs: relevant is an exact distance of at most the threshold. */
  static RetrievalCase label(
      List<Graph> corpus, List<Graph> candidates, Relevance relevance, double threshold) {
    List<Graph> queries = new ArrayList<>();
    List<BitSet> relevant = new ArrayList<>();
    long undecided = 0;
    for (Graph query : candidates) {
      double[] distances = relevance.distances(query, corpus, threshold);
      BitSet hits = new BitSet();
      IntStream.range(0, distances.length)
          .filter(i -> distances[i] <= threshold)
          .forEach(hits::set);
      if (!hits.isEmpty()) {
        queries.add(query);
        relevant.add(hits);
        undecided += Arrays.stream(distances).filter(Double::isNaN).count();
      }
    }
    return new RetrievalCase(corpus, queries, relevant, undecided);
  }

  double relevantShare() {
    return relevant.stream().mapToInt(BitSet::cardinality).average().orElse(0) / corpus.size();
  }

  Quality measure(Encoder<Graph> encoder) {
    HashedCorpus hashed =
        new HashedCorpus(HashedCorpus.encode(encoder, corpus), encoder.taskRanking().orElseThrow());
    double map = 0;
    double postings = 0;
    double[] curve = new double[SHARES.length];
    for (int query = 0; query < queries.size(); query++) {
      SortedCoordinates coordinates = encoder.encode(queries.get(query)).coordinates();
      double[] distances = hashed.distances(coordinates);
      int[] ranked =
          IntStream.range(0, distances.length)
              .boxed()
              .sorted(Comparator.comparingDouble(item -> distances[item]))
              .mapToInt(Integer::intValue)
              .toArray();
      BitSet hits = relevant.get(query);
      map += averagePrecision(ranked, hits, item -> true) / queries.size();
      HashedCorpus.Candidates candidates = hashed.candidates(coordinates);
      postings += (double) candidates.postingsRead() / corpus.size() / queries.size();
      for (int point = 0; point < curve.length; point++) {
        double taken = SHARES[point] * corpus.size();
        IntPredicate retrieved = item -> candidates.places()[item] < taken;
        curve[point] += averagePrecision(ranked, hits, retrieved) / queries.size();
      }
    }
    return new Quality(map, Area.under(SHARES, curve), postings);
  }

  static double averagePrecision(int[] ranked, BitSet hits, IntPredicate retrieved) {
    JudgedRanking ranking = new JudgedRanking(RelevantItems.binary(hits.cardinality()));
    Arrays.stream(ranked).filter(retrieved).forEach(item -> ranking.add(hits.get(item) ? 1 : 0, 1));
    return ranking.averagePrecision();
  }
}
