package io.kindred.eval.metrics;

import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * One query's hits, best first, by their grades. Every measure is 0 for a query to which nothing is
 * relevant. Not thread-safe.
 */
public final class JudgedRanking {
  private static final double LN_2 = Math.log(2);

  private final RelevantItems relevant;

  /** The ranks, from 1, and the grades of the relevant hits. */
  private final int[] ranks;

  private final int[] grades;
  private int found;
  private int length;

  /** A ranking without hits yet. */
  public JudgedRanking(RelevantItems relevant) {
    this.relevant = relevant;
    ranks = new int[relevant.count()];
    grades = new int[relevant.count()];
  }

  /** A ranking of distinct ids, in which one without a grade is not relevant. */
  public static JudgedRanking of(List<String> ids, Map<String, Integer> grades) {
    JudgedRanking ranking = new JudgedRanking(RelevantItems.graded(grades.values()));
    ids.forEach(id -> ranking.add(grades.getOrDefault(id, 0), 1));
    return ranking;
  }

  /** Appends hits of one grade. */
  public void add(int grade, int copies) {
    if (grade <= 0) {
      length += copies;
      return;
    }
    if (found + copies > ranks.length) {
      throw new IllegalArgumentException("only " + ranks.length + " items are relevant");
    }
    for (int copy = 0; copy < copies; copy++) {
      ranks[found] = ++length;
      grades[found++] = grade;
    }
  }

  /** The number of hits. */
  public int length() {
    return length;
  }

  /** The precision at each relevant item, averaged over all of them: a missed one counts as 0. */
  public double averagePrecision() {
    double sum = 0;
    for (int i = 0; i < found; i++) {
      sum += (i + 1.0) / ranks[i];
    }
    return share(sum, relevant.count());
  }

  /** Discounted gain of the first k hits, over the best possible. A hit's gain is its grade. */
  public double ndcg(int k) {
    double sum = 0;
    for (int i = 0; i < found && ranks[i] <= k; i++) {
      sum += discounted(grades[i], ranks[i]);
    }
    return share(sum, relevant.idealGain(k));
  }

  /** Divides by k, even if there are fewer hits. */
  public double precision(int k) {
    return share(foundWithin(k), k);
  }

  public double recall(int k) {
    return share(foundWithin(k), relevant.count());
  }

  /** Recall against what k hits can hold, so that k relevant hits always score 1. */
  public double cappedRecall(int k) {
    return share(foundWithin(k), Math.min(k, relevant.count()));
  }

  /** One over the rank of the first relevant hit. */
  public double reciprocalRank() {
    return found == 0 ? 0 : 1.0 / ranks[0];
  }

  private int foundWithin(int k) {
    int place = Arrays.binarySearch(ranks, 0, found, k);
    return place >= 0 ? place + 1 : -place - 1;
  }

  static double discounted(int grade, int rank) {
    return grade * LN_2 / Math.log(rank + 1.0);
  }

  private static double share(double part, double whole) {
    return whole == 0 ? 0 : part / whole;
  }
}
