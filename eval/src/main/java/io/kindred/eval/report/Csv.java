package io.kindred.eval.report;

import io.kindred.storage.table.CsvCells;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tables as CSV. */
final class Csv {
  private Csv() {}

  /** All tables in one: a column of their titles, then all their columns, empty where unused. */
  static String of(List<ResultTable> tables) {
    List<String> columns = tables.stream().flatMap(t -> t.columns().stream()).distinct().toList();
    StringBuilder csv = new StringBuilder(line("table", columns.stream()));
    for (ResultTable table : tables) {
      for (List<Object> row : table.rows()) {
        Stream<Integer> places = columns.stream().map(table.columns()::indexOf);
        csv.append(line(table.title(), places.map(place -> place < 0 ? "" : row.get(place))));
      }
    }
    return csv.toString();
  }

  private static String line(String first, Stream<?> cells) {
    return Stream.concat(Stream.of(first), cells)
        .map(value -> value instanceof Number ? value.toString() : CsvCells.of(value.toString()))
        .collect(Collectors.joining(",", "", "\n"));
  }
}
