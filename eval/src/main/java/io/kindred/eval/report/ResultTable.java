package io.kindred.eval.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;

/** Measured figures under a title. Cells are text or numbers. */
public final class ResultTable {
  private final String title;
  private final List<String> columns;
  private final List<List<Object>> rows = new ArrayList<>();
  private final List<Plot> plots = new ArrayList<>();
  private boolean detail;

  public ResultTable(String title, String... columns) {
    this.title = title;
    this.columns = List.of(columns);
  }

  /** Adds a row, whose first cell names it. */
  public ResultTable add(Object... cells) {
    if (cells.length != columns.size()) {
      throw new IllegalArgumentException(Arrays.toString(cells) + " does not fit " + columns);
    }
    rows.add(List.of(cells));
    return this;
  }

  /** Has reports draw these lines, in place of a bar for each row. */
  public ResultTable plot(Plot plot) {
    if (!columns.containsAll(List.of(plot.series(), plot.x(), plot.y()))) {
      throw new IllegalArgumentException(plot + " does not fit " + columns);
    }
    plots.add(plot);
    return this;
  }

  /** Marks a table that is too long for a terminal, and so is only written to reports. */
  public ResultTable asDetail() {
    detail = true;
    return this;
  }

  public boolean isDetail() {
    return detail;
  }

  public List<Plot> plots() {
    return List.copyOf(plots);
  }

  /** The cells of the named column. */
  public List<Object> column(String name) {
    return rows.stream().map(row -> row.get(columns.indexOf(name))).toList();
  }

  public String title() {
    return title;
  }

  public List<String> columns() {
    return columns;
  }

  public List<List<Object>> rows() {
    return List.copyOf(rows);
  }

  /** The number in the named row and column. */
  public double number(String row, String column) {
    for (List<Object> cells : rows) {
      if (cells.get(0).toString().equals(row) && columns.contains(column)) {
        return ((Number) cells.get(columns.indexOf(column))).doubleValue();
      }
    }
    throw new IllegalArgumentException("no cell '" + row + "', '" + column + "' in " + title);
  }

  /** The table in Markdown, with fractions rounded to four significant digits. */
  public String toMarkdown() {
    StringBuilder text = new StringBuilder(title).append("\n\n");
    text.append(line(columns)).append(line(Collections.nCopies(columns.size(), "---")));
    rows.forEach(row -> text.append(line(row)));
    return text.toString();
  }

  private static String line(List<?> cells) {
    return cells.stream().map(ResultTable::format).collect(Collectors.joining(" | ", "| ", " |\n"));
  }

  /** A cell as people read it. */
  public static String format(Object cell) {
    if ((cell instanceof Double || cell instanceof Float)
        && Double.isFinite(((Number) cell).doubleValue())) {
      BigDecimal rounded = new BigDecimal(cell.toString()).round(new MathContext(4));
      return rounded.stripTrailingZeros().toPlainString();
    }
    return cell.toString();
  }
}
