package io.kindred.eval.collection;

import io.kindred.eval.metrics.JudgedRanking;
import io.kindred.eval.metrics.Scores;
import io.kindred.eval.report.Journal;
import io.kindred.eval.trec.RunScores;
import io.kindred.index.Hit;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.SearchRequest;
import io.kindred.index.SearchResult;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.Progress;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** Searches a collection with judged queries, at budgets that double until they cover it. */
public final class BudgetSweep {
  private record Judged(NamedQuery query, Map<String, Integer> grades) {}

  /** What hears of a sweep. */
  public record Listeners(Progress progress, Consumer<String> warnings) {}

  private final KindredCollection collection;
  private final EvaluatedSearch question;
  private final Journal journal;
  private final Listeners listeners;
  private final List<Judged> judged = new ArrayList<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  /** A sweep that resumes from the journal, whose data and settings must identify the run. */
  public BudgetSweep(
      KindredCollection collection,
      EvaluatedSearch question,
      Journal journal,
      Listeners listeners) {
    this.collection = collection;
    this.question = question;
    this.journal = journal;
    this.listeners = listeners;
  }

  /** Leaves out, with a warning, the queries that fail or to which nothing is relevant. */
  public SweepResult run(List<NamedQuery> queries, Judge judge) throws IOException {
    judgeAll(queries, judge);
    String plain = "--mode " + question.mode();
    String approximate = plain + (question.hasExactAnswer() ? " --approximate" : "");
    List<Trial> trials = new ArrayList<>();
    if (question.mode() != Mode.INSIDE) {
      // The scan goes first, as it warms up what the quicker settings are timed on.
      Trial scan =
          trial(approximate + " --exhaustive", 0, q -> question.approximate(q).exhaustive(true));
      long size = Math.min(collection.info().items(), Integer.MAX_VALUE);
      for (long budget = question.k(); budget < size; budget *= 2) {
        int candidates = (int) budget;
        trials.add(
            trial(approximate, candidates, q -> question.approximate(q).candidates(candidates)));
      }
      trials.add(trial(approximate, 0, question::approximate));
      trials.add(scan);
    }
    if (question.hasExactAnswer()) {
      trials.add(trial(plain, 0, question::plain));
    }
    return new SweepResult(question, judged.size(), trials);
  }

  private void judgeAll(List<NamedQuery> queries, Judge judge) {
    judged.clear();
    List<String> withoutRelevant = new ArrayList<>();
    for (int number = 0; number < queries.size(); number++) {
      listeners.progress.update("judging", number, queries.size());
      NamedQuery query = queries.get(number);
      try {
        Map<String, Integer> grades = new HashMap<>(judge.grades(query));
        grades.entrySet().removeIf(item -> item.getValue() <= 0 || query.is(item.getKey()));
        if (grades.isEmpty()) {
          withoutRelevant.add(query.id());
        } else {
          // Finds an unreadable query, or a missing encoder, before the long work.
          boolean exact = question.mode() == Mode.INSIDE;
          collection.search((exact ? question.plain(query) : question.approximate(query)).build());
          judged.add(new Judged(query, grades));
        }
      } catch (InputException e) {
        warn("skipped " + e.getMessage());
      }
    }
    if (!withoutRelevant.isEmpty()) {
      warn("queries without a relevant item, left out: " + RunScores.examples(withoutRelevant));
    }
    if (judged.isEmpty()) {
      throw new KindredException("no query has a relevant item, so there is nothing to measure");
    }
  }

  private Trial trial(
      String setting, int budget, Function<NamedQuery, SearchRequest.Builder> requests)
      throws IOException {
    List<Integer> judgements = judged.stream().map(each -> each.grades.hashCode()).toList();
    List<?> key =
        List.of(journal.data(), journal.settings(), question, judgements, setting, budget);
    Trial trial =
        journal.resume(key.toString(), Trial.class, () -> measure(setting, budget, requests));
    if (trial.incomplete() > 0) {
      warn("%s: %d searches ran out of time".formatted(trial.options(), trial.incomplete()));
    }
    return trial;
  }

  private Trial measure(
      String setting, int budget, Function<NamedQuery, SearchRequest.Builder> requests) {
    DescriptiveStatistics recall = new DescriptiveStatistics();
    DescriptiveStatistics candidates = new DescriptiveStatistics();
    DescriptiveStatistics milliseconds = new DescriptiveStatistics();
    List<Scores> scores = new ArrayList<>();
    int incomplete = 0;
    String stage = budget == 0 ? setting : budget + " candidates";
    for (Judged each : judged) {
      listeners.progress.update(stage, scores.size(), judged.size());
      SearchResult result = collection.search(requests.apply(each.query).build());
      result.warnings().forEach(this::warn);
      Stream<String> others = result.hits().stream().map(Hit::id).filter(id -> !each.query.is(id));
      JudgedRanking ranking = JudgedRanking.of(others.limit(question.k()).toList(), each.grades);
      scores.add(Scores.of(ranking, List.of(question.k())));
      recall.addValue(ranking.cappedRecall(question.k()));
      // In lineage, the budget is of the models that are verified.
      boolean lineage = question.mode() == Mode.LINEAGE;
      candidates.addValue((double) (lineage ? result.verified() : result.candidates()));
      milliseconds.addValue(result.took().toNanos() / 1e6);
      incomplete += result.complete() ? 0 : 1;
    }
    return new Trial(
        setting,
        budget,
        candidates.getMean(),
        recall.getMean(),
        recall.getStandardDeviation() / Math.sqrt(judged.size()),
        Scores.mean(scores),
        milliseconds.getPercentile(50),
        incomplete);
  }

  private void warn(String warning) {
    if (warnings.add(warning)) {
      listeners.warnings.accept(warning);
    }
  }
}
