package io.kindred.storage.table;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A row's cleaned cells, without empty ones at its end, and the line where it starts.
 *
 * @param values the cells with their types, if the file states those; else empty
 */
public record Row(long line, List<String> cells, List<@Nullable Object> values) {
  public Row(long line, List<String> cells) {
    this(line, cells, List.of());
  }

  public Row {
    int end = cells.size();
    while (end > 0 && cells.get(end - 1).isEmpty()) {
      end--;
    }
    cells = List.copyOf(cells.subList(0, end));
  }

  /** The cell, or the empty string if the row has none there. */
  public String cell(int column) {
    return column >= 0 && column < cells.size() ? cells.get(column) : "";
  }

  int filled() {
    return (int) cells.stream().filter(cell -> !cell.isEmpty()).count();
  }
}
