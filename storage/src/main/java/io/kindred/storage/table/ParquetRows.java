package io.kindred.storage.table;

import io.kindred.storage.table.parquet.ParquetFile;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.Values;
import io.kindred.storage.text.Words;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The rows of a Parquet file, numbered from 1, with the types that it states. */
record ParquetRows(ParquetFile file, Notes notes) implements RowSource {
  @Override
  public char delimiter() {
    return ',';
  }

  @Override
  public Optional<List<String>> statedNames() {
    return Optional.of(file.names().stream().map(Words::clean).toList());
  }

  @Override
  public void visit(Predicate<Row> visitor) {
    long[] number = {0};
    file.visit(
        notes,
        values ->
            visitor.test(
                new Row(++number[0], values.stream().map(ParquetRows::cell).toList(), values)));
  }

  private static String cell(@Nullable Object value) {
    if (value == null || (value instanceof Double real && real.isNaN())) {
      return "";
    }
    return value instanceof Double
        ? Values.canonicalNumber(value.toString())
        : Words.clean(value.toString());
  }
}
