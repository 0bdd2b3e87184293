package io.kindred.eval.experiment.models;

import io.kindred.embedders.TrainingSettings;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.KindredException;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/**
 * Retrieval among independently trained models, by every model encoder that can take each zoo. The
 * encoders run with their default settings; validation models choose the state that is kept.
 */
public final class ModelLeaderboard implements Experiment {
  /** A fold of ACAS Xu holds six relevant networks, so ten hits could not all be right. */
  private static final int PRECISION_AT = 5;

  private static final int NDCG_AT = 10;
  private static final int CHANCE_DRAWS = 10_000;

  /** One query's measures. */
  record QueryScore(double averagePrecision, double ndcg, double precision) {}

  /** One contender's work on a fold; no scores, and a reason, if it refused. */
  record Outcome(List<QueryScore> scores, double cpuSeconds, String refusal) {}

  @Override
  public String name() {
    return "model-leaderboard";
  }

  @Override
  public String description() {
    return "every model encoder at retrieval among models that were trained apart";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    List<ResultTable> tables = new ArrayList<>();
    ResultTable refusals =
        new ResultTable("Zoos that an encoder cannot take", "Method", "Zoo", "Cause");
    for (Arena arena : Arena.all(settings)) {
      tables.add(compare(arena, settings, refusals));
    }
    tables.add(refusals);
    return tables;
  }

  private static ResultTable compare(Arena arena, Settings settings, ResultTable refusals)
      throws IOException {
    List<Fold> folds =
        IntStream.range(0, arena.parts())
            .mapToObj(part -> Fold.of(arena.models(), part, settings.seed()))
            .toList();
    List<QueryScore> chance = chance(folds, settings.seed());
    double chancePrecision = summary(chance, QueryScore::precision).getMean();
    ResultTable table =
        new ResultTable(
            "%s: %d queries, each among %d models"
                .formatted(
                    arena.name(),
                    folds.stream().mapToInt(fold -> fold.queries().size()).sum(),
                    folds.get(0).gallery().size()),
            "Method",
            "MAP",
            "NDCG@10",
            "P@5",
            "+/-",
            "P@5 / chance",
            "CPU s");
    TrainingSettings training =
        TrainingSettings.seeded(settings.seed())
            .withBackend("simd")
            .withProgress(settings.progress())
            .withOption("effort", arena.effort());
    String zooKey =
        "model-leaderboard " + arena.fingerprint() + " " + settings.seed() + " " + arena.effort();
    for (Contender contender : Contender.all()) {
      List<Outcome> outcomes = new ArrayList<>();
      for (Fold fold : folds) {
        String key = zooKey + " " + outcomes.size() + " " + contender.name();
        outcomes.add(
            settings
                .journal()
                .resume(key, Outcome.class, () -> measure(contender, fold, training)));
      }
      Optional<String> refusal =
          outcomes.stream().map(Outcome::refusal).filter(cause -> !cause.isEmpty()).findFirst();
      if (refusal.isPresent()) {
        refusals.add(contender.name(), arena.name(), refusal.get());
      } else {
        List<QueryScore> scores =
            outcomes.stream().flatMap(outcome -> outcome.scores().stream()).toList();
        double seconds = outcomes.stream().mapToDouble(Outcome::cpuSeconds).sum();
        addRow(table, contender.name(), new Outcome(scores, seconds, ""), chancePrecision);
      }
    }
    addRow(table, "chance", new Outcome(chance, 0, ""), chancePrecision);
    return table;
  }

  private static void addRow(
      ResultTable table, String name, Outcome outcome, double chancePrecision) {
    SummaryStatistics precision = summary(outcome.scores(), QueryScore::precision);
    table.add(
        name,
        summary(outcome.scores(), QueryScore::averagePrecision).getMean(),
        summary(outcome.scores(), QueryScore::ndcg).getMean(),
        precision.getMean(),
        precision.getStandardDeviation() / Math.sqrt((double) precision.getN()),
        precision.getMean() / chancePrecision,
        outcome.cpuSeconds());
  }

  private static Outcome measure(Contender contender, Fold fold, TrainingSettings training) {
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    long start = clock.getCurrentThreadCpuTime();
    try {
      double[][] distances = contender.distances().apply(fold, training);
      double seconds = (clock.getCurrentThreadCpuTime() - start) / 1e9;
      return new Outcome(score(fold, distances, new Random(training.seed())), seconds, "");
    } catch (KindredException refusal) {
      return new Outcome(List.of(), 0, String.valueOf(refusal.getMessage()));
    }
  }

  /** Many rankings in which all distances tie. */
  private static List<QueryScore> chance(List<Fold> folds, long seed) {
    Random random = new Random(seed);
    List<QueryScore> scores = new ArrayList<>();
    for (Fold fold : folds) {
      double[][] ties = new double[fold.queries().size()][fold.gallery().size()];
      for (int drawn = 0; drawn < CHANCE_DRAWS; drawn += ties.length) {
        scores.addAll(score(fold, ties, random));
      }
    }
    return scores;
  }

  private static List<QueryScore> score(Fold fold, double[][] distances, Random random) {
    return fold.judge(distances, random).stream()
        .map(
            ranking ->
                new QueryScore(
                    ranking.averagePrecision(),
                    ranking.ndcg(NDCG_AT),
                    ranking.precision(PRECISION_AT)))
        .toList();
  }

  private static SummaryStatistics summary(
      List<QueryScore> scores, ToDoubleFunction<QueryScore> measure) {
    SummaryStatistics summary = new SummaryStatistics();
    scores.stream().mapToDouble(measure).forEach(summary::addValue);
    return summary;
  }
}
