package io.kindred.eval.collection;

import io.kindred.eval.metrics.Scores;
import io.kindred.eval.report.Plot;
import io.kindred.eval.report.ResultTable;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * A collection's quality at each setting.
 *
 * @param queries how many were measured
 * @param trials the budgets, smallest first; then the default, the scan and the exact search
 */
public record SweepResult(EvaluatedSearch question, int queries, List<Trial> trials) {
  /** Absorbs the rounding of a mean. */
  private static final double SLACK = 1e-9;

  /** The smallest budget that reaches the recall; failing that, another setting that does. */
  public Optional<Trial> recommend(double recall) {
    return trials.stream().filter(trial -> trial.recall() >= recall - SLACK).findFirst();
  }

  /** The recommendation in words. */
  public String advice(double recall) {
    Trial last = trials.get(trials.size() - 1);
    Trial chosen = recommend(recall).orElse(null);
    if (chosen == null) {
      Trial best = Collections.max(trials, Comparator.comparingDouble(Trial::recall));
      return ("No setting reaches a recall of %s; the best is %s. The ranking is the limit, not the"
              + " budget: try another mode, or an encoder trained for this relevance.")
          .formatted(recall, describe(best));
    }
    String advice = "For a recall of %s, use %s.".formatted(recall, describe(chosen));
    boolean exactWins =
        question.hasExactAnswer()
            && last.recall() >= chosen.recall()
            && last.milliseconds() < chosen.milliseconds();
    return exactWins ? advice + " The exact search was quicker: " + describe(last) + "." : advice;
  }

  private static String describe(Trial trial) {
    return String.format(
        Locale.ROOT,
        "%s (recall %.3f in %.2f ms)",
        trial.options(),
        trial.recall(),
        trial.milliseconds());
  }

  /** Every setting's figures, and the same as curves. */
  public List<ResultTable> tables() {
    String ndcg = "ndcg@" + question.k();
    String precision = "precision@" + question.k();
    String title = "The first %d hits of %d queries".formatted(question.k(), queries);
    ResultTable figures =
        new ResultTable(
            title,
            "options",
            "candidates",
            "recall",
            "recall error",
            "map",
            ndcg,
            precision,
            "mrr",
            "ms");
    ResultTable curves =
        new ResultTable("Quality and work", "setting", "candidates", "ms", "recall", ndcg)
            .plot(new Plot("setting", "candidates", "recall", Plot.Scale.LOGARITHMIC))
            .plot(new Plot("setting", "candidates", ndcg, Plot.Scale.LOGARITHMIC))
            .plot(new Plot("setting", "ms", "recall", Plot.Scale.LINEAR))
            .asDetail();
    for (Trial trial : trials) {
      Scores scores = trial.scores();
      figures.add(
          trial.options(),
          trial.candidates(),
          trial.recall(),
          trial.recallError(),
          scores.get("map"),
          scores.get(ndcg),
          scores.get(precision),
          scores.get("mrr"),
          trial.milliseconds());
      String line = trial.budget() == 0 ? trial.setting() : "--candidates N";
      curves.add(line, trial.candidates(), trial.milliseconds(), trial.recall(), scores.get(ndcg));
    }
    return List.of(curves, figures);
  }
}
