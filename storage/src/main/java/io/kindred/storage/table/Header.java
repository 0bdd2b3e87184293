package io.kindred.storage.table;

import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Values;
import io.kindred.storage.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The names of a table's columns.
 *
 * @param row the row that names them; it has no cells if the table starts with its data
 * @param firstLine the first line that may hold data
 */
record Header(List<String> names, Row row, long firstLine) {
  /** Finds the header among the first rows, below any title and comments. */
  static Header find(List<Row> head, ReadOptions options, Predicate<String> isData) {
    List<Row> plain = head.stream().filter(row -> !row.cell(0).startsWith("#")).toList();
    int[] filled = plain.stream().mapToInt(Row::filled).sorted().toArray();
    int usual = filled.length == 0 ? 0 : filled[filled.length / 2];
    Row chosen = null;
    for (Row row : head) {
      // The header may lack one name: pandas and R give their index none.
      boolean wide = Math.max(row.filled() + 1, row.cells().size()) >= usual;
      boolean full = wide && row.cells().size() >= Math.min(usual, 2);
      if (full && row.cells().stream().anyMatch(cell -> ColumnNames.isTelling(cell, options))) {
        return named(row, head);
      }
      if (full && !row.cell(0).startsWith("#")) {
        boolean data = row.cells().stream().anyMatch(isData);
        if (data && chosen == null) {
          int width = plain.stream().mapToInt(other -> other.cells().size()).max().orElse(0);
          return new Header(
              ColumnNames.distinct(List.of(), width), new Row(0, List.of()), row.line());
        }
        if (data || (chosen != null && chosen.filled() >= usual && hasNumber(row))) {
          break;
        }
        if (chosen == null || (row.filled() > chosen.filled() && !hasNumber(row))) {
          chosen = row;
        }
      }
    }
    return named(chosen == null ? new Row(0, List.of()) : chosen, head);
  }

  static Header stated(List<String> names) {
    return new Header(ColumnNames.distinct(names, names.size()), new Row(0, names), 1);
  }

  private static boolean hasNumber(Row row) {
    return row.cells().stream().anyMatch(cell -> Values.number(cell.replace(',', '.')) != null);
  }

  private static Header named(Row row, List<Row> head) {
    List<String> cells = new ArrayList<>(row.cells());
    if (cells.size() > 1 && cells.get(0).startsWith("#") && ColumnNames.isStructure(cells.get(0))) {
      cells.set(0, Words.clean(cells.get(0).substring(1)));
    }
    List<Row> body = head.stream().filter(other -> other.line() > row.line()).toList();
    boolean rowNames =
        body.size() > 1
            && IntStream.range(0, body.size())
                .allMatch(
                    i ->
                        body.get(i).cells().size() == cells.size() + 1
                            && body.get(i).cell(0).equals(String.valueOf(i + 1)))
            && ColumnNames.idRank(row.cell(0)) != 0;
    if (rowNames) {
      // R's write.table numbers the rows in a column that its header leaves out.
      cells.add(0, "");
    }
    return new Header(ColumnNames.distinct(cells, cells.size()), row, row.line() + 1);
  }

  /** Whether the row is data: not above the header, not a repeat of it, and not a comment. */
  boolean admits(Row candidate) {
    if (!candidate.values().isEmpty()) {
      return true;
    }
    String first = candidate.cell(0);
    boolean comment =
        first.startsWith("#")
            && (first.startsWith("# ")
                || candidate.cells().size() == 1
                || (!names.isEmpty() && ColumnNames.isStructure(names.get(0))));
    return candidate.line() >= firstLine && !comment && !candidate.cells().equals(row.cells());
  }
}
