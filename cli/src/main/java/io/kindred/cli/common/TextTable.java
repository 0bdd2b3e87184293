package io.kindred.cli.common;

import io.kindred.index.json.JsonText;
import io.kindred.storage.Metadata;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Rows of text in aligned columns, for people. A column without any value is left out. */
public final class TextTable {
  private final List<List<String>> rows = new ArrayList<>();

  public TextTable(String... header) {
    add((Object[]) header);
  }

  public void add(Object... cells) {
    List<String> row = new ArrayList<>();
    for (Object cell : cells) {
      row.add(Console.printable(format(cell)).replace('\n', ' '));
    }
    rows.add(row);
  }

  /** A value as people read it: fractions to four digits, metadata as pairs. */
  public static String format(Object value) {
    if (value instanceof Double real && Double.isFinite(real) && real != Math.rint(real)) {
      BigDecimal exact = BigDecimal.valueOf(real);
      int digits = Math.max(4, exact.precision() - exact.scale() + 1);
      return exact.round(new MathContext(digits)).stripTrailingZeros().toPlainString();
    } else if (value instanceof Double real) {
      return JsonText.number(real);
    } else if (value instanceof Metadata metadata) {
      StringJoiner pairs = new StringJoiner("  ");
      metadata.asMap().forEach((name, item) -> pairs.add(name + "=" + format(item)));
      return pairs.toString();
    } else if (value instanceof List<?> list) {
      return list.stream().map(TextTable::format).collect(Collectors.joining(","));
    }
    return value.toString();
  }

  /** Values as one line for a script: with tabs between them, and numbers in full. */
  public static String withTabs(List<?> values) {
    return values.stream()
        .map(value -> value instanceof String text ? text : JsonText.of(value))
        .map(cell -> Console.printable(cell).replace('\n', ' '))
        .collect(Collectors.joining("\t"));
  }

  /** Prints nothing if there are no rows below the header. */
  public void printTo(Console console) {
    if (rows.size() == 1) {
      return;
    }
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows.subList(1, rows.size())) {
      for (int column = 0; column < widths.length; column++) {
        int width = row.get(column).length();
        int header = width == 0 ? 0 : rows.get(0).get(column).length();
        widths[column] = Math.max(widths[column], Math.max(width, header));
      }
    }
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < widths.length; column++) {
        if (widths[column] > 0) {
          String cell = row.get(column);
          line.append(cell).append(" ".repeat(widths[column] + 2 - cell.length()));
        }
      }
      console.print(line.toString().stripTrailing());
    }
  }
}
