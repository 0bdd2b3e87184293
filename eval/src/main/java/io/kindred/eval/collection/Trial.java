package io.kindred.eval.collection;

import io.kindred.eval.metrics.Scores;

/**
 * How one setting did, as means over the queries.
 *
 * @param setting the options of {@code kindred search}
 * @param budget the value of {@code --candidates}, or 0 for a setting without it
 * @param recall the relevant hits, over as many as k hits can hold
 * @param recallError the standard error of {@code recall}
 * @param milliseconds the median
 * @param incomplete the number of searches that ran out of time
 */
public record Trial(
    String setting,
    int budget,
    double candidates,
    double recall,
    double recallError,
    Scores scores,
    double milliseconds,
    int incomplete) {
  /** The options that a user would type. */
  public String options() {
    return budget == 0 ? setting : setting + " --candidates " + budget;
  }
}
