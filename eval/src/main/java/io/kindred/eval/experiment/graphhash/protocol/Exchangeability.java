package io.kindred.eval.experiment.graphhash.protocol;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.gated.GatedEncoderType;
import io.kindred.embedders.train.Relevance;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.Plot;
import io.kindred.eval.report.ResultTable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** The checks of the paper's section 5.1, over small trainings that differ only in their seeds. */
record Exchangeability(CaseRun run, Dataset data) {
  private static final int NETWORKS = 64;
  private static final int QUICK_NETWORKS = 4;

  /** Above the usual rate, so that so few steps move the weights. */
  private static final double RATE = 0.05;

  private static final int DIMENSION = 10;

  static List<ResultTable> tables(List<Case> cases, Experiment.Settings settings)
      throws IOException {
    List<ResultTable> tables = new ArrayList<>();
    for (Case each : cases) {
      CaseRun run = new CaseRun(each, settings);
      tables.addAll(new Exchangeability(run, Generator.generate(run)).tables());
    }
    return tables;
  }

  private List<ResultTable> tables() throws IOException {
    Map<String, Ensemble> stages = new LinkedHashMap<>();
    List<ResultTable> tables = new ArrayList<>();
    int last = run.spec.steps();
    for (int steps : List.of(0, last / 4, last)) {
      Ensemble ensemble = run.resume("ensemble " + steps, Ensemble.class, () -> train(steps));
      stages.put(steps + " steps", ensemble);
      tables.add(marginals(steps + " steps", ensemble));
      if (steps == last) {
        stages.put("control: one coordinate tripled", ensemble.skewed());
      }
    }
    ResultTable tests =
        new ResultTable(
            run.spec.title() + ": exchangeability",
            "stage",
            "networks",
            "mean value",
            "largest KS distance",
            "p",
            "MMD²",
            "its deviation",
            "top singular share");
    ResultTable ranks =
        new ResultTable(
                run.spec.title() + ": rank of the mean",
                "stage",
                "networks",
                "share beyond the top singular value")
            .plot(
                new Plot(
                    "stage",
                    "networks",
                    "share beyond the top singular value",
                    Plot.Scale.LOGARITHMIC));
    stages.forEach(
        (stage, ensemble) -> {
          int networks = ensemble.embeddings().length;
          SummaryStatistics discrepancy = ensemble.discrepancy(run.random());
          tests.add(
              stage,
              networks,
              StatUtils.mean(
                  Arrays.stream(ensemble.embeddings()).flatMapToDouble(Arrays::stream).toArray()),
              ensemble.largestMarginalGap(),
              ensemble.marginalPValue(run.random()),
              discrepancy.getMean(),
              discrepancy.getStandardDeviation(),
              ensemble.topSingularShare(networks));
          for (int count = networks; count > 0; count /= 2) {
            ranks.add(stage, count, 1 - ensemble.topSingularShare(count));
          }
        });
    tables.add(ranks.asDetail());
    tables.add(tests);
    return tables;
  }

  private Ensemble train(int steps) {
    Relevance relevance = new TrainingSplit(data, run.spec.criterion());
    Random seeds = run.random();
    double[][] embeddings = new double[run.settings.quick() ? QUICK_NETWORKS : NETWORKS][];
    for (int network = 0; network < embeddings.length; network++) {
      run.progress("networks of " + steps + " steps", network, embeddings.length);
      TrainingSettings training =
          TrainingSettings.seeded(seeds.nextLong())
              .withBackend("simd")
              .withSteps(steps)
              .withOption("preset", "paper")
              .withOption("dimension", DIMENSION)
              .withOption("rate", RATE);
      float[] values =
          new GatedEncoderType()
              .trainNetwork(data.sample(), relevance, training)
              .apply(data.sample().get(0))
              .values();
      embeddings[network] = IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray();
    }
    return new Ensemble(DIMENSION, embeddings);
  }

  /** The distribution functions of the paper's three coordinates. */
  private ResultTable marginals(String stage, Ensemble ensemble) {
    ResultTable table =
        new ResultTable(
                run.spec.title() + ": one node after " + stage,
                "coordinate",
                "value",
                "share of networks below")
            .plot(new Plot("coordinate", "value", "share of networks below", Plot.Scale.LINEAR));
    for (int coordinate : List.of(1, DIMENSION / 2, DIMENSION)) {
      double[] values = ensemble.marginal(coordinate - 1);
      for (int percent = 5; percent < 100; percent += 5) {
        table.add(
            "coordinate " + coordinate, StatUtils.percentile(values, percent), percent / 100.0);
      }
    }
    return table.asDetail();
  }
}
