package io.kindred.storage.graph.read.plain;

import io.kindred.storage.InputException;
import io.kindred.storage.graph.read.NumberRows;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.text.Source;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Values;
import io.kindred.storage.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One file of a TU collection, whose n-th line belongs to the n-th node, edge or graph. */
final class TuColumn {
  static final TuColumn ABSENT = new TuColumn("", List.of());

  private final String file;
  private final List<String> values;

  private TuColumn(String file, List<String> values) {
    this.file = file;
    this.values = values;
  }

  /** Reads the part, which must have {@code count} lines if it exists. */
  static TuColumn read(Reading reading, String part, int count) {
    Optional<Source> source = TuFiles.part(reading.source(), part);
    List<String> values = new ArrayList<>();
    if (source.isPresent()) {
      Map<String, String> shared = new HashMap<>();
      try (Text text = Text.open(source.get(), reading.options(), reading.notes())) {
        for (String line; (line = text.readContentLine()) != null; ) {
          if (values.size() == count) {
            throw text.error("expected only " + count + " lines of values");
          }
          values.add(shared.computeIfAbsent(line, Function.identity()));
        }
        if (values.size() < count) {
          throw text.error("expected " + count + " lines of values, but found " + values.size());
        }
      }
    }
    return new TuColumn(source.map(Source::name).orElse(""), values);
  }

  /** The numbers of these lines; none if the collection lacks this file. */
  NumberRows numbers(int[] positions) {
    NumberRows rows = new NumberRows();
    for (int position : values.isEmpty() ? new int[0] : positions) {
      rows.add(
          Words.split(values.get(position).replace(',', ' '), Integer.MAX_VALUE),
          reason -> new InputException(file + ":" + (position + 1), reason));
    }
    return rows;
  }

  /** The line as written, or the empty string if the collection lacks this file. */
  String get(int position) {
    return values.isEmpty() ? "" : values.get(position);
  }

  /** The line's comma-separated values: null if there are none, a list if there are several. */
  @Nullable Object typed(int position) {
    if (values.isEmpty()) {
      return null;
    }
    List<Object> typed =
        Arrays.stream(values.get(position).split(",", -1))
            .map(value -> Values.typed(Words.clean(value)))
            .toList();
    return typed.size() == 1 ? typed.get(0) : typed;
  }
}
