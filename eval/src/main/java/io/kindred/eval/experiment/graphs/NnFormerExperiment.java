package io.kindred.eval.experiment.graphs;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.GraphArchitecture;
import io.kindred.embedders.nnformer.NnFormer;
import io.kindred.embedders.property.Example;
import io.kindred.embedders.property.PropertyTraining;
import io.kindred.embedders.train.Kendall;
import io.kindred.embedders.train.Split;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;

/** The four rows of the paper's table 5b for accuracy, and both of its protocols for latency. */
public final class NnFormerExperiment implements Experiment {
  private static final Arm BOTH =
      new Arm(
          "ASMA + BGIFFN",
          new NnFormer(),
          "width=32 layers=4 batch=256 epochs=300 rate=0.003 patience=0");
  private static final Arm[] ABLATION = {
    BOTH,
    BOTH.with("global attention + BGIFFN", "masks=all"),
    BOTH.with("ASMA alone", "branches=none"),
    BOTH.with("plain transformer", "masks=all branches=none")
  };
  private static final int SEEDS = 3;
  private static final Arm LATENCY =
      new Arm(
          "ASMA + BGIFFN",
          new NnFormer(),
          "model=latency width=32 layers=2 epochs=50 rate=0.003 patience=0");
  private static final RegressionData.Sizes QUICK = new RegressionData.Sizes(16, 8, 16);

  /** A family is the cells with this many operations; the first takes the smaller ones too. */
  private static final int[] FAMILIES = {4, 5, 6};

  private static final double CLOSE = 0.1;
  private static final double VALIDATION_SHARE = 0.1;

  @Override
  public String name() {
    return "nn-former";
  }

  @Override
  public String description() {
    return "NN-Former against a plain transformer on the accuracy and latency of NAS cells";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    boolean quick = settings.quick();
    RegressionData.Sizes large = quick ? QUICK : new RegressionData.Sizes(156, 200, 2000);
    RegressionData.Sizes small = quick ? QUICK : new RegressionData.Sizes(172, 64, 264);
    RegressionData.Sizes timed = quick ? QUICK : new RegressionData.Sizes(500, 100, 600);
    List<Example> latencies = NasTables.latencies(settings, timed.total(), settings.seed());
    List<Example> cells = NasTables.accuracies(settings, large.total(), settings.seed());
    return List.of(
        new ScoreStudy(settings, title("NAS-Bench-201", large), SEEDS, "Kendall's tau")
            .add(ranking(cells, large), ABLATION)
            .add(ranking(cells, large), BOTH.with("both, ranking loss of 0.2", "ranking=0.2"))
            .table(),
        new ScoreStudy(settings, title("NAS-Bench-101", small), SEEDS, "Kendall's tau")
            .add(ranking(NasTables.smallBenchmark(settings, settings.seed()), small), ABLATION)
            .table(),
        time(
            settings,
            title("Latency in domain", timed),
            Collections.nCopies(SEEDS, RegressionData.cut(latencies, timed))),
        time(
            settings,
            "Latency of a size of cell that training lacked: %d cells".formatted(latencies.size()),
            Arrays.stream(FAMILIES).mapToObj(family -> leaveOut(latencies, family)).toList()));
  }

  private static String title(String name, RegressionData.Sizes sizes) {
    return "%s: %d training, %d validation and %d test cells"
        .formatted(name, sizes.training(), sizes.validation(), sizes.test());
  }

  /** Each run draws its own parts from the cells. */
  private static ScoreStudy.Trial ranking(List<Example> cells, RegressionData.Sizes sizes) {
    return (architecture, given, run) -> {
      List<Example> shuffled = new ArrayList<>(cells);
      Collections.shuffle(shuffled, new Random(given.seed()));
      RegressionData data = RegressionData.cut(shuffled, sizes);
      double[] predicted = predict(architecture, given, data);
      return new double[] {Kendall.tau(predicted, RegressionData.targets(data.test()))};
    };
  }

  private static ResultTable time(Settings settings, String title, List<RegressionData> runs)
      throws IOException {
    ScoreStudy.Trial trial =
        (architecture, given, run) -> {
          double[] actual = RegressionData.targets(runs.get(run).test());
          double[] errors = predict(architecture, given, runs.get(run));
          Arrays.setAll(errors, cell -> Math.abs(errors[cell] / actual[cell] - 1));
          return new double[] {
            100 * Arrays.stream(errors).average().orElseThrow(),
            100.0 * Arrays.stream(errors).filter(error -> error <= CLOSE).count() / errors.length
          };
        };
    return new ScoreStudy(settings, title, runs.size(), "MAPE %", "Acc(10%)")
        .add(trial, LATENCY, LATENCY.with("global attention + BGIFFN", "masks=all"))
        .table();
  }

  private static RegressionData leaveOut(List<Example> cells, int family) {
    // The input and the output are nodes, but no operations.
    Predicate<Example> unseen =
        cell -> Math.max(FAMILIES[0], cell.graph().nodeCount() - 2) == family;
    Split<Example> known =
        Split.of(cells.stream().filter(unseen.negate()).toList(), VALIDATION_SHARE, family);
    return new RegressionData(
        known.training(), known.validation(), cells.stream().filter(unseen).toList());
  }

  private static double[] predict(
      GraphArchitecture architecture, TrainingSettings settings, RegressionData data) {
    return new PropertyTraining(architecture, data.split(), settings)
        .predictor()
        .predict(data.test(), RegressionData.TARGET);
  }
}
