package io.kindred.eval.experiment.models.neuralgraph;

import io.kindred.embedders.TrainingSettings;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** A table with a row for each method. A run that was stopped keeps the rows that it finished. */
public final class Arms {
  private final Experiment.Settings settings;
  private final ResultTable table;

  /** The title must state the sizes, as it tells this table's saved rows from others. */
  public Arms(Experiment.Settings settings, String title, String... figures) {
    this.settings = settings;
    List<String> columns = new ArrayList<>(List.of("method"));
    columns.addAll(List.of(figures));
    columns.add("CPU seconds");
    table = new ResultTable(title, columns.toArray(String[]::new));
  }

  /** The run's seed and progress, on the back end that is faster for models this small. */
  public static TrainingSettings training(Experiment.Settings settings) {
    return TrainingSettings.seeded(settings.seed())
        .withBackend("simd")
        .withProgress(settings.progress());
  }

  /** Measures a method, which gives one number for each figure. */
  public void add(String method, Supplier<List<Double>> figures) throws IOException {
    String key = String.join("\n", table.title(), method, "seed " + settings.seed());
    List<Object> cells = new ArrayList<>(List.of(method));
    cells.addAll(List.of(settings.journal().resume(key, Double[].class, () -> timed(figures))));
    table.add(cells.toArray());
  }

  public ResultTable table() {
    return table;
  }

  private static Double[] timed(Supplier<List<Double>> figures) {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    long start = threads.getCurrentThreadCpuTime();
    List<Double> row = new ArrayList<>(figures.get());
    row.add(Math.rint((threads.getCurrentThreadCpuTime() - start) / 1e8) / 10);
    return row.toArray(Double[]::new);
  }
}
