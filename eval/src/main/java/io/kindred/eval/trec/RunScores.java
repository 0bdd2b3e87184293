package io.kindred.eval.trec;

import io.kindred.eval.metrics.JudgedRanking;
import io.kindred.eval.metrics.Scores;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.InputException;
import io.kindred.storage.text.Words;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A run measured against judgements.
 *
 * @param byQuery the queries that count
 * @param warnings what was left out or looks wrong
 */
public record RunScores(Map<String, Scores> byQuery, List<String> warnings) {
  /** What becomes of a judged query for which the run has no line. */
  public enum Missing {
    /** The default of trec_eval 9. */
    LEFT_OUT,
    /** trec_eval's {@code -c}. */
    SCORED_ZERO
  }

  /**
   * Measures each judged query.
   *
   * @throws InputException if the files share no query
   */
  public static RunScores of(Run run, Qrels qrels, Collection<Integer> cutoffs, Missing missing) {
    Set<String> asked = run.rankings().keySet();
    Set<String> judged = qrels.grades().keySet();
    if (Collections.disjoint(asked, judged)) {
      throw new InputException(
          run.name(),
          "it shares no query with %s: it has %s, and that has %s"
              .formatted(qrels.name(), examples(asked), examples(judged)));
    }
    Map<String, Scores> byQuery = new LinkedHashMap<>();
    List<String> withoutHits = new ArrayList<>();
    List<String> withoutRelevant = new ArrayList<>();
    boolean anyItemJudged = false;
    for (Map.Entry<String, Map<String, Integer>> query : qrels.grades().entrySet()) {
      List<String> hits = run.rankings().getOrDefault(query.getKey(), List.of());
      Map<String, Integer> grades = query.getValue();
      if (hits.isEmpty()) {
        withoutHits.add(query.getKey());
      }
      if (!hits.isEmpty() || missing == Missing.SCORED_ZERO) {
        byQuery.put(query.getKey(), Scores.of(JudgedRanking.of(hits, grades), cutoffs));
        anyItemJudged |= hits.stream().anyMatch(grades::containsKey);
        if (grades.values().stream().noneMatch(grade -> grade > 0)) {
          withoutRelevant.add(query.getKey());
        }
      }
    }
    List<String> warnings = new ArrayList<>();
    String fate = missing == Missing.LEFT_OUT ? "left out (--complete scores them 0)" : "scored 0";
    warn(warnings, "judged queries without hits, " + fate, withoutHits);
    warn(warnings, "queries without a relevant item, scored 0", withoutRelevant);
    List<String> unjudged = asked.stream().filter(query -> !judged.contains(query)).toList();
    warn(warnings, "queries without judgements, left out", unjudged);
    if (!anyItemJudged) {
      warnings.add("no hit of the run is judged; do both files spell the items' ids alike?");
    }
    return new RunScores(byQuery, warnings);
  }

  private static void warn(List<String> warnings, String what, List<String> queries) {
    if (!queries.isEmpty()) {
      warnings.add(what + ": " + examples(queries));
    }
  }

  /** The first few ids, for a message. */
  public static String examples(Collection<String> queries) {
    int shown = 3;
    String first =
        queries.stream().limit(shown).map(Words::quote).collect(Collectors.joining(", "));
    return queries.size() > shown ? first + " and " + (queries.size() - shown) + " more" : first;
  }

  public Scores mean() {
    return Scores.mean(byQuery.values());
  }

  /** The mean of each measure. */
  public ResultTable meanTable() {
    ResultTable table = new ResultTable("Queries scored: " + byQuery.size(), "measure", "mean");
    mean().byName().forEach((name, value) -> table.add(name, value));
    return table;
  }

  /** One row for each query. */
  public ResultTable queryTable() {
    String[] columns =
        Stream.concat(Stream.of("query"), mean().byName().keySet().stream()).toArray(String[]::new);
    ResultTable table = new ResultTable("Each query", columns).asDetail();
    byQuery.forEach(
        (query, scores) ->
            table.add(
                Stream.concat(Stream.of(query), scores.byName().values().stream()).toArray()));
    return table;
  }
}
