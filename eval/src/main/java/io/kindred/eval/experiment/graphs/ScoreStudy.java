package io.kindred.eval.experiment.graphs;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.GraphArchitecture;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Runs each arm several times, on splits or seeds, and tabulates any measures of the runs. A quick
 * run has one of them and three steps; a stopped one resumes.
 */
public final class ScoreStudy {
  private static final int QUICK_STEPS = 3;

  /** Trains an arm once, and returns its measures. */
  @FunctionalInterface
  public interface Trial {
    double[] run(GraphArchitecture architecture, TrainingSettings settings, int number);
  }

  /** One run's measures, and this thread's CPU time. */
  public record Outcome(double[] measures, double seconds) {}

  private final Experiment.Settings settings;
  private final int runs;
  private final ResultTable table;

  /**
   * Starts a table with the mean of each measure, and the first one's standard deviation.
   *
   * @param title must tell the data and their sizes from all others
   */
  public ScoreStudy(Experiment.Settings settings, String title, int runs, String... measures) {
    this.settings = settings;
    this.runs = settings.quick() ? 1 : runs;
    List<String> columns = new ArrayList<>(List.of(measures));
    columns.add(0, "arm");
    columns.add(2, "s.d.");
    columns.add("CPU seconds");
    table = new ResultTable(title + "; runs: " + this.runs, columns.toArray(String[]::new));
  }

  /** Runs each arm, and adds its row. */
  public ScoreStudy add(Trial trial, Arm... arms) throws IOException {
    for (Arm arm : arms) {
      String recipe = arm.architecture().name() + " " + arm.options();
      settings.journal().recordSetting(table.title() + ": " + arm.name(), recipe);
      List<Outcome> outcomes = new ArrayList<>();
      for (int run = 0; run < runs; run++) {
        settings.progress().update(arm.name(), run, runs);
        int number = run;
        String key =
            List.of(table.title(), arm.name(), recipe, settings.seed(), run, settings.quick())
                .toString();
        outcomes.add(settings.journal().resume(key, Outcome.class, () -> run(trial, arm, number)));
      }
      addRow(arm.name(), outcomes);
    }
    return this;
  }

  public ResultTable table() {
    return table;
  }

  private Outcome run(Trial trial, Arm arm, int number) {
    TrainingSettings seeded = arm.configure(TrainingSettings.seeded(settings.seed() + number));
    long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    double[] measures =
        trial.run(
            arm.architecture(), settings.quick() ? seeded.withSteps(QUICK_STEPS) : seeded, number);
    return new Outcome(
        measures, (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / 1e9);
  }

  private void addRow(String name, List<Outcome> outcomes) {
    List<Object> row = new ArrayList<>(List.of(name));
    for (int measure = 0; measure < outcomes.get(0).measures.length; measure++) {
      int column = measure;
      double[] values =
          outcomes.stream().mapToDouble(outcome -> outcome.measures[column]).toArray();
      double mean = StatUtils.mean(values);
      row.add(Double.isNaN(mean) ? "-" : mean);
      if (measure == 0) {
        row.add(values.length > 1 ? (Object) Math.sqrt(StatUtils.variance(values)) : "-");
      }
    }
    row.add(outcomes.stream().mapToDouble(Outcome::seconds).average().orElseThrow());
    table.add(row.toArray());
  }
}
