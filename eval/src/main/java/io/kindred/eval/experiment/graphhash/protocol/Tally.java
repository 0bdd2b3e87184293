package io.kindred.eval.experiment.graphhash.protocol;

import io.kindred.eval.metrics.JudgedRanking;
import io.kindred.eval.metrics.RelevantItems;
import java.lang.management.ManagementFactory;
import java.util.BitSet;

/** Adds up the queries of one point of a curve. */
final class Tally {
  private static final int NDCG_DEPTH = 1000;

  /** A query's relevant graphs, with their copies and without. */
  record Answer(BitSet classes, RelevantItems all, RelevantItems distinct) {
    static Answer of(Dataset.Judged query, Dataset data) {
      BitSet classes = query.relevant();
      return new Answer(
          classes,
          RelevantItems.binary(data.graphsIn(classes)),
          RelevantItems.binary(classes.cardinality()));
    }
  }

  private final int[] copies;
  private final int graphs;
  private int queries;
  private double retrieved;
  private double precision;
  private double ndcg;
  private double distinctRetrieved;
  private double distinctPrecision;
  private double nanoseconds;

  Tally(Dataset data) {
    copies = data.copies();
    graphs = data.graphs();
  }

  /** The CPU time of this thread, which other processes do not disturb as they do the clock. */
  static long now() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
  }

  /** Scores the taken classes, in the order given. */
  void add(Answer answer, int[] order, BitSet taken, double took) {
    JudgedRanking all = new JudgedRanking(answer.all);
    JudgedRanking distinct = new JudgedRanking(answer.distinct);
    for (int number : order) {
      if (taken.get(number)) {
        int grade = answer.classes.get(number) ? 1 : 0;
        all.add(grade, copies[number]);
        distinct.add(grade, 1);
      }
    }
    queries++;
    retrieved += all.length();
    precision += all.averagePrecision();
    ndcg += all.ndcg(NDCG_DEPTH);
    distinctRetrieved += distinct.length();
    distinctPrecision += distinct.averagePrecision();
    nanoseconds += took;
  }

  Curve.Point mean(String setting) {
    return new Curve.Point(
        setting,
        retrieved / queries / graphs,
        precision / queries,
        ndcg / queries,
        distinctRetrieved / queries / copies.length,
        distinctPrecision / queries,
        nanoseconds / queries / 1e6);
  }
}
