package io.kindred.eval.experiment;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.eval.report.ResultTable;
import io.kindred.storage.Progress;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/** Runs an experiment at its quick size, and checks what holds even after so little training. */
public final class QuickRuns {
  private QuickRuns() {}

  /** The tables of a run in which no arm diverged. */
  public static List<ResultTable> run(String name, Path data, Path scratch) throws IOException {
    List<ResultTable> tables =
        Experiments.all().stream()
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElseThrow()
            .run(new Experiment.Settings(data, scratch, 1, true, Progress.NONE));
    for (ResultTable table : tables) {
      assertFalse(table.rows().isEmpty(), table.title());
      table.rows().forEach(row -> assertTrue(Double.isFinite((Double) row.get(1)), "" + row));
    }
    return tables;
  }

  /** The figures of a column, which every row must have. */
  public static List<Double> figures(ResultTable table, String column) {
    return table.column(column).stream().map(Double.class::cast).toList();
  }

  /** An arm whose options never reached its model would repeat another's figure. */
  public static void assertArmsDiffer(ResultTable table, String column) {
    assertEquals(
        table.rows().size(), Set.copyOf(figures(table, column)).size(), table.toMarkdown());
  }

  public static void assertAllBetween(double least, double most, ResultTable table, String column) {
    for (double figure : figures(table, column)) {
      assertTrue(least <= figure && figure <= most, table.toMarkdown());
    }
  }
}
