package io.kindred.eval.experiment.models.kan;

import io.kindred.eval.report.ResultTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The mean of repeated measurements for each cell of a table. */
final class Means {
  private final String title;
  private final String corner;
  private final Set<String> columns = new LinkedHashSet<>();
  private final Map<String, Map<String, List<Double>>> rows = new LinkedHashMap<>();

  /** {@code corner} heads the column of row names. */
  Means(String title, String corner) {
    this.title = title;
    this.corner = corner;
  }

  void add(String row, String column, double value) {
    columns.add(column);
    rows.computeIfAbsent(row, r -> new HashMap<>())
        .computeIfAbsent(column, c -> new ArrayList<>())
        .add(value);
  }

  /** Rows and columns come in the order of first use; a cell without a measurement is a dash. */
  ResultTable table() {
    ResultTable table =
        new ResultTable(
            title, Stream.concat(Stream.of(corner), columns.stream()).toArray(String[]::new));
    rows.forEach(
        (row, measured) -> {
          List<Object> cells = new ArrayList<>(List.of(row));
          for (String column : columns) {
            List<Double> values = measured.get(column);
            cells.add(
                values == null ? "-" : values.stream().collect(Collectors.averagingDouble(v -> v)));
          }
          table.add(cells.toArray());
        });
    return table;
  }
}
