package io.kindred.eval.experiment.graphs;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.property.Predictor;
import io.kindred.embedders.property.PropertyTraining;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.function.ToDoubleBiFunction;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Trains each arm once for each seed, keeps its best state on the validation graphs, and tabulates
 * its errors on the test graphs. A quick run has one seed and three steps; a stopped one resumes.
 *
 * <pre>{@code
 * RegressionData zinc = MoleculeData.zinc(settings, new Sizes(1000, 250, 500));
 * RegressionStudy study = new RegressionStudy(settings, "ZINC", 3, seed -> zinc);
 * study.add(new Arm("GCN", new Gcn(), "epochs=20 structure=false"));
 * return List.of(study.table());
 * }</pre>
 */
public final class RegressionStudy {
  private static final int QUICK_STEPS = 3;

  /**
   * One trained model.
   *
   * @param predictions for the test graphs
   * @param seconds of this thread's CPU time, preparing the graphs included
   */
  public record Trial(double[] predictions, long weights, double seconds) {}

  /** Trains an arm in a way of its own. */
  @FunctionalInterface
  public interface Routine {
    Predictor train(RegressionData data, TrainingSettings settings) throws IOException;
  }

  private final Experiment.Settings settings;
  private final String name;
  private final List<RegressionData> data = new ArrayList<>();
  private final Map<String, List<Trial>> trials = new LinkedHashMap<>();
  private final ResultTable table;

  /**
   * Starts with a row for the mean of the training targets.
   *
   * @param name of the data; it must tell them from all others of the same sizes
   * @param dataOfSeed the graphs, or their split, for each run's seed
   */
  public RegressionStudy(
      Experiment.Settings settings,
      String name,
      int seeds,
      LongFunction<RegressionData> dataOfSeed) {
    this.settings = settings;
    this.name = name;
    for (int run = 0; run < (settings.quick() ? 1 : seeds); run++) {
      data.add(dataOfSeed.apply(settings.seed() + run));
    }
    RegressionData.Sizes sizes = data.get(0).sizes();
    table =
        new ResultTable(
            "%s: %d training, %d validation and %d test graphs; seeds: %d"
                .formatted(name, sizes.training(), sizes.validation(), sizes.test(), data.size()),
            "arm",
            "MAE",
            "MAE s.d.",
            "RMSE",
            "RMSE s.d.",
            "R2",
            "weights",
            "CPU seconds");
    addRow("the training mean", data.stream().map(RegressionStudy::guessTheMean).toList());
  }

  /** Trains the arm, and adds its row. */
  public RegressionStudy add(Arm arm) throws IOException {
    return add(
        arm,
        (graphs, given) ->
            new PropertyTraining(arm.architecture(), graphs.split(), given).predictor());
  }

  /** The same, by a routine that gets the arm's settings. */
  public RegressionStudy add(Arm arm, Routine routine) throws IOException {
    String recipe = arm.architecture().name() + " " + arm.options();
    settings.journal().recordSetting(name + ": " + arm.name(), recipe);
    List<Trial> runs = new ArrayList<>();
    for (int run = 0; run < data.size(); run++) {
      settings.progress().update(arm.name(), run, data.size());
      RegressionData graphs = data.get(run);
      TrainingSettings seeded = arm.configure(TrainingSettings.seeded(settings.seed() + run));
      TrainingSettings given = settings.quick() ? seeded.withSteps(QUICK_STEPS) : seeded;
      int content = Arrays.hashCode(RegressionData.targets(graphs.training()));
      String key =
          List.of(name, graphs.sizes(), content, arm.name(), recipe, given.seed(), given.steps())
              .toString();
      runs.add(settings.journal().resume(key, Trial.class, () -> train(routine, graphs, given)));
    }
    addRow(arm.name(), runs);
    return this;
  }

  /** Adds a row for the mean prediction of arms that have been added. */
  public RegressionStudy addEnsemble(String row, Arm... members) {
    List<Trial> runs = new ArrayList<>();
    for (int run = 0; run < data.size(); run++) {
      double[] mean = new double[data.get(run).test().size()];
      long weights = 0;
      double seconds = 0;
      for (Arm member : members) {
        Trial trial = requireNonNull(trials.get(member.name()), member.name()).get(run);
        Arrays.setAll(mean, graph -> mean[graph] + trial.predictions()[graph] / members.length);
        weights += trial.weights();
        seconds += trial.seconds();
      }
      runs.add(new Trial(mean, weights, seconds));
    }
    addRow(row, runs);
    return this;
  }

  /** A row for each arm, with means over the seeds; the time is that of one run. */
  public ResultTable table() {
    return table;
  }

  private static Trial train(Routine routine, RegressionData graphs, TrainingSettings given)
      throws IOException {
    long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    Predictor predictor = routine.train(graphs, given);
    long spent = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start;
    return new Trial(
        predictor.predict(graphs.test(), RegressionData.TARGET),
        predictor.model().parameters().count(),
        spent / 1e9);
  }

  private static Trial guessTheMean(RegressionData graphs) {
    double[] predictions = new double[graphs.test().size()];
    Arrays.fill(predictions, StatUtils.mean(RegressionData.targets(graphs.training())));
    return new Trial(predictions, 1, 0);
  }

  private void addRow(String row, List<Trial> runs) {
    trials.put(row, runs);
    double[] absolute =
        score(runs, (errors, truth) -> Arrays.stream(errors).map(Math::abs).sum() / errors.length);
    double[] root =
        score(runs, (errors, truth) -> Math.sqrt(StatUtils.sumSq(errors) / errors.length));
    double[] explained =
        score(
            runs,
            (errors, truth) ->
                1 - StatUtils.sumSq(errors) / errors.length / StatUtils.populationVariance(truth));
    table.add(
        row,
        StatUtils.mean(absolute),
        deviation(absolute),
        StatUtils.mean(root),
        deviation(root),
        StatUtils.mean(explained),
        runs.get(0).weights(),
        runs.stream().mapToDouble(Trial::seconds).average().orElseThrow());
  }

  private double[] score(
      List<Trial> runs, ToDoubleBiFunction<double[], double[]> ofErrorsAndTruth) {
    double[] scores = new double[runs.size()];
    for (int run = 0; run < scores.length; run++) {
      double[] truth = RegressionData.targets(data.get(run).test());
      double[] errors = runs.get(run).predictions().clone();
      Arrays.setAll(errors, graph -> errors[graph] - truth[graph]);
      scores[run] = ofErrorsAndTruth.applyAsDouble(errors, truth);
    }
    return scores;
  }

  private static Object deviation(double[] scores) {
    return scores.length > 1 ? (Object) Math.sqrt(StatUtils.variance(scores)) : "-";
  }
}
