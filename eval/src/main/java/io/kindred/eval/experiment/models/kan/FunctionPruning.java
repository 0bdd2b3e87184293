package io.kindred.eval.experiment.models.kan;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.kan.Examples;
import io.kindred.embedders.kan.GridUpdate;
import io.kindred.embedders.kan.Kan;
import io.kindred.embedders.kan.KanTrainer;
import io.kindred.embedders.kan.NumberTables;
import io.kindred.embedders.kan.Range;
import io.kindred.embedders.kan.SymbolicFunction;
import io.kindred.embedders.shapkan.Criterion;
import io.kindred.embedders.shapkan.NeuronPruning;
import io.kindred.embedders.shapkan.NeuronScorer;
import io.kindred.embedders.shapkan.Sampling;
import io.kindred.embedders.shapkan.Shares;
import io.kindred.embedders.shapkan.SymbolicFitting;
import io.kindred.embedders.tensor.Device;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.Progress;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Prunes KANs [d, 5, 1] of the four {@link TargetFunction}s to two hidden neurons. */
final class FunctionPruning {
  private static final double RATE = 0.03;
  private static final double PENALTY = 0.001;
  private static final Criterion KEEP_TWO = Criterion.of(Criterion.Kind.NUMBER, 3);
  private static final List<Range> SHIFTED = List.of(new Range(-1, 0), new Range(0, 1));

  private final Experiment.Settings settings;
  private final Random random;
  private final int points;
  private final KanTrainer trainer;
  private final Map<String, NeuronScorer> scorers;
  private final Means drift =
      new Means("Share drift: total variation between scores on [-1, 1] and on a half", "scores");
  private final Means top =
      new Means("Share of input shifts that the top neuron survives", "scores");
  private final Means pruned =
      new Means("Test RMSE with two neurons left, before retraining", "method");
  private final Means retrained =
      new Means("Test RMSE with two neurons left, after retraining", "method");
  private final Means threshold =
      new Means("Magnitude pruning at 0.01 after training with the penalty", "figure");
  private final ResultTable symbolic =
      new ResultTable(
          "Symbolic fit after ShapKAN, first seed",
          "function",
          "edges",
          "formulas",
          "RMSE as splines",
          "RMSE as formulas");

  FunctionPruning(Experiment.Settings settings) {
    this.settings = settings;
    random = new Random(settings.seed());
    points = settings.quick() ? 60 : 1000;
    trainer = KanTrainer.annealing(settings.quick() ? 10 : 400, RATE, Device.SIMD);
    scorers = ShapKanExperiment.scorers(Sampling.defaults(settings.seed()));
  }

  List<ResultTable> run() {
    int seeds = settings.quick() ? 1 : 10;
    long done = 0;
    for (TargetFunction function : TargetFunction.values()) {
      for (int seed = 0; seed < seeds; seed++) {
        Examples training = function.sample(points, Range.UNIT, random);
        Examples test = function.sample(points, Range.UNIT, random);
        Kan start = function.start(random);
        Kan kan = fit(trainer, start, training);
        measureDrift(function, kan, test);
        Trial trial = new Trial(function.label(), training, test);
        trial.compare(kan, fit(trainer.withPenalty(PENALTY), start, training));
        if (seed == 0 && !(settings.quick() && done > 0)) {
          trial.fitFormulas(kan);
        }
        settings.progress().update("pruning KANs of functions", ++done, 4L * seeds);
      }
    }
    return List.of(
        drift.table(), top.table(), pruned.table(), retrained.table(), threshold.table(), symbolic);
  }

  /** Two rounds of training, between which the knots move to where the hidden values lie. */
  private Kan fit(KanTrainer rounds, Kan start, Examples training) {
    Kan rough = rounds.fit(start, training, random, Progress.NONE);
    return rounds.fit(GridUpdate.apply(rough, training.inputs()), training, random, Progress.NONE);
  }

  private void measureDrift(TargetFunction function, Kan kan, Examples whole) {
    for (Range range : SHIFTED) {
      Examples half = function.sample(points, range, random);
      scorers.forEach(
          (name, scorer) -> {
            double[] before = Shares.of(scorer.scores(kan, 1, whole));
            double[] after = Shares.of(scorer.scores(kan, 1, half));
            double moved =
                IntStream.range(0, before.length)
                    .mapToDouble(n -> Math.abs(before[n] - after[n]))
                    .sum();
            drift.add(name, function.label(), moved / 2);
            top.add(
                name,
                function.label(),
                NumberTables.argMax(before) == NumberTables.argMax(after) ? 1 : 0);
          });
    }
  }

  /** One draw of data for one function. */
  private final class Trial {
    private final String column;
    private final Examples training;
    private final Examples test;

    Trial(String column, Examples training, Examples test) {
      this.column = column;
      this.training = training;
      this.test = test;
    }

    void compare(Kan kan, Kan sparse) {
      pruned.add("unpruned", column, rmse(kan));
      scorers.forEach((name, scorer) -> keepTwo(name, kan, scorer));
      keepTwo("magnitude, with penalty", sparse, NeuronScorer.magnitude());
      keepTwo(
          "ShapKAN, with penalty", sparse, requireNonNull(scorers.get(ShapKanExperiment.SHAPKAN)));
      Criterion usual = Criterion.of(Criterion.Kind.THRESHOLD, 0.01);
      Kan cut = NeuronPruning.run(sparse, training, NeuronScorer.magnitude(), usual).kan();
      threshold.add("neurons kept", column, cut.width(1));
      threshold.add("test RMSE", column, rmse(cut));
    }

    private void keepTwo(String row, Kan kan, NeuronScorer scorer) {
      Kan small = NeuronPruning.run(kan, training, scorer, KEEP_TWO).kan();
      pruned.add(row, column, rmse(small));
      retrained.add(row, column, rmse(trainer.fit(small, training, random, Progress.NONE)));
    }

    void fitFormulas(Kan kan) {
      NeuronScorer shapley = requireNonNull(scorers.get(ShapKanExperiment.SHAPKAN));
      Kan small = fit(trainer, NeuronPruning.run(kan, training, shapley, KEEP_TWO).kan(), training);
      SymbolicFitting fitting =
          settings.quick()
              ? new SymbolicFitting(List.of(SymbolicFunction.IDENTITY), 0.8, 0)
              : SymbolicFitting.DEFAULT;
      SymbolicFitting.Result result = fitting.apply(small, training.inputs(), Progress.NONE);
      String names =
          result.edges().stream()
              .map(e -> e.formula().function().pykanName())
              .collect(Collectors.joining(", "));
      symbolic.add(column, small.liveEdges(), names, rmse(small), rmse(result.kan()));
    }

    private double rmse(Kan kan) {
      return Math.sqrt(test.lossOf(kan));
    }
  }
}
