package io.kindred.storage.table;

import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.table.parquet.ParquetFile;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Source;
import io.kindred.storage.text.Words;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Reads tables that describe items by id: metadata and labels. */
public final class Tables {
  private Tables() {}

  /**
   * Reads a CSV, TSV, xlsx or Parquet file whole. The ids are in the column that the options name,
   * else in one named like an id, else in the first. A label column in the options keeps only that
   * column.
   *
   * @throws InputException if a row does not fit the header, or two different rows have one id
   */
  public static Table read(Source source, ReadOptions options) {
    Notes notes = new Notes();
    Sample sample = Sample.of(source, options);
    if (!sample.isZip() && !ParquetFile.isMarked(sample) && sample.lines().isEmpty()) {
      throw new InputException(
          source.name(), "expected a CSV, TSV, xlsx or Parquet table with a header");
    }
    try (Grid grid = Grid.open(sample, notes, cell -> false)) {
      if (grid.names().size() < 2) {
        throw grid.fault("the table needs a column of ids and a column of values");
      }
      int idColumn = Math.max(0, grid.idColumn(-1));
      String idName = grid.names().get(idColumn);
      if (options.idColumn() == null && ColumnNames.idRank(idName) != 0) {
        notes.add("ids are taken from column " + Words.quote(idName) + "; --id-column overrides");
      }
      List<Integer> columns = valueColumns(grid, idColumn, options);
      Function<Row, Metadata> values = grid.typed(Set.copyOf(columns)::contains);
      Map<String, Metadata> byId = new LinkedHashMap<>();
      grid.forEach(
          row -> {
            String id = row.cell(idColumn);
            Optional<String> misfit = grid.misfit(row);
            if (misfit.isPresent()) {
              throw new InputException(grid.place(row), misfit.get());
            } else if (id.isEmpty()) {
              notes.add("line " + row.line() + " has no id and was passed over");
            } else {
              put(byId, id, values.apply(row), grid.place(row));
            }
          });
      List<String> names = columns.stream().map(grid.names()::get).toList();
      return new Table(names, Collections.unmodifiableMap(byId), notes.toList());
    }
  }

  private static List<Integer> valueColumns(Grid grid, int idColumn, ReadOptions options) {
    String labels = options.labelColumn();
    if (labels == null) {
      return IntStream.range(0, grid.names().size()).filter(c -> c != idColumn).boxed().toList();
    }
    return grid.find(labels) >= 0
        ? List.of(grid.find(labels))
        : Arrays.stream(labels.split(",", -1)).map(grid::require).sorted().distinct().toList();
  }

  private static void put(Map<String, Metadata> byId, String id, Metadata values, String place) {
    Metadata earlier = byId.putIfAbsent(id, values);
    if (earlier != null && !earlier.equals(values)) {
      throw new InputException(
          place, "the id " + Words.quote(id) + " has other values in an earlier row");
    }
  }
}
