package io.kindred.eval.experiment.graphhash.protocol;

import io.kindred.storage.graph.Graph;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * A corpus and its judged queries. Samples of small molecules repeat heavily, so each isomorphism
 * class is labelled, embedded and retrieved once, and stands for all its copies.
 *
 * @param distinct one graph of each class, in the order first drawn
 * @param copies how often each was drawn
 * @param sample the first draws, to train on
 * @param threshold the largest distance of a relevant graph
 * @param undecided the pairs that the bounded matcher left open, which count as not relevant
 */
record Dataset(
    List<Graph> distinct,
    int[] copies,
    List<Graph> sample,
    Splits splits,
    int threshold,
    long undecided) {
  /**
   * A query with its exact answer.
   *
   * @param relevant by class; for a training query, only among the sample's
   */
  record Judged(Graph graph, BitSet relevant) {}

  /** No two queries are isomorphic, within a split or across them. */
  record Splits(List<Judged> training, List<Judged> validation, List<Judged> test) {
    int size() {
      return training.size() + validation.size() + test.size();
    }
  }

  int graphs() {
    return Arrays.stream(copies).sum();
  }

  /** The number of graphs in these classes. */
  int graphsIn(BitSet classes) {
    return classes.stream().map(number -> copies[number]).sum();
  }

  /** Of the test queries' pairs. */
  double relevantShare() {
    return splits.test.stream().mapToInt(q -> graphsIn(q.relevant)).average().orElse(0) / graphs();
  }
}
