package io.kindred.eval.metrics;

import java.util.Collection;
import java.util.stream.IntStream;

/** The grades of all the items that are relevant to one query, retrieved or not. Immutable. */
public final class RelevantItems {
  /** Lowest first; all above 0. */
  private final int[] grades;

  private RelevantItems(IntStream grades) {
    this.grades = grades.filter(grade -> grade > 0).sorted().toArray();
  }

  /** The items of these grades. One of grade 0 or less is not relevant. */
  public static RelevantItems graded(Collection<Integer> grades) {
    return new RelevantItems(grades.stream().mapToInt(Integer::intValue));
  }

  /** This many items of grade 1. */
  public static RelevantItems binary(int count) {
    return new RelevantItems(IntStream.generate(() -> 1).limit(count));
  }

  public int count() {
    return grades.length;
  }

  /** The discounted gain of the best possible first k hits. */
  double idealGain(int k) {
    double sum = 0;
    for (int rank = 1; rank <= Math.min(k, grades.length); rank++) {
      sum += JudgedRanking.discounted(grades[grades.length - rank], rank);
    }
    return sum;
  }
}
