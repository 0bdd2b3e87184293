package io.kindred.eval.trec;

import io.kindred.storage.InputException;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/** The two line formats. Each gives one value to a pair of a query and an item. */
public enum TrecFormat {
  RUN("run", "query Q0 item rank score tag", 4),
  QRELS("qrels", "query 0 item grade", 3);

  private static final int QUERY = 0;
  private static final int ITEM = 2;

  private final String title;
  private final String fields;
  private final int fieldCount;
  private final int valueField;

  TrecFormat(String title, String fields, int valueField) {
    this.title = title;
    this.fields = fields;
    this.fieldCount = fields.split(" ", -1).length;
    this.valueField = valueField;
  }

  /** An id as these files spell it: with {@code %20} for white space, which ends a field. */
  public static String token(String id) {
    StringBuilder token = new StringBuilder();
    id.chars().forEach(c -> token.append(Words.isSpace(c) ? "%20" : String.valueOf((char) c)));
    return token.toString();
  }

  /** The values by query and item, in the file's order. Blank lines and # lines are passed over. */
  <T> Map<String, Map<String, T>> read(
      Source source, Notes notes, BiFunction<String, Text, T> parser) {
    Map<String, Map<String, T>> values = new LinkedHashMap<>();
    try (Text text = Text.open(source, ReadOptions.DEFAULT, notes)) {
      for (String line = text.readLine(); line != null; line = text.readLine()) {
        text.startRecord();
        List<String> words = Words.split(line, Integer.MAX_VALUE);
        if (words.isEmpty() || words.get(0).startsWith("#")) {
          continue;
        }
        requireFields(words.size(), text);
        T value = parser.apply(words.get(valueField), text);
        String query = words.get(QUERY);
        String item = words.get(ITEM);
        if (values.computeIfAbsent(query, q -> new LinkedHashMap<>()).put(item, value) != null) {
          throw text.error(
              "the query %s has the item %s twice"
                  .formatted(Words.quote(query), Words.quote(item)));
        }
      }
    }
    if (values.isEmpty()) {
      throw new InputException(source.name(), "it holds no " + title + " lines");
    }
    return values;
  }

  private void requireFields(int count, Text text) {
    if (count != fieldCount) {
      TrecFormat other = this == RUN ? QRELS : RUN;
      throw text.error(
          "a %s line has %d fields between spaces or tabs (%s), but this has %d%s"
              .formatted(
                  title,
                  fieldCount,
                  fields,
                  count,
                  count == other.fieldCount ? "; is it a " + other.title + " file?" : ""));
    }
  }
}
