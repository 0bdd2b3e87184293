package io.kindred.storage.graph.read.attributed;

import io.kindred.storage.table.CellSplitter;
import io.kindred.storage.table.Row;
import io.kindred.storage.text.Values;
import io.kindred.storage.text.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** How the lines of an edge list are laid out. */
final class EdgeColumns {
  private static final Pattern SOURCE =
      Pattern.compile(
          "(?:source|from|src|head|start)(?:node)?(?:id)?|(?:node|vertex|id)[1a]|nodeid|u");
  private static final Pattern TARGET =
      Pattern.compile(
          "(?:target|to|dst|dest|tail|end)(?:node)?(?:id)?|(?:node|vertex|id)[2b]|nodeid|v");
  private static final Pattern SPACED_NUMBERS = Pattern.compile("\\d++\\h++\\d++(?:\\h|$)");
  private static final Pattern DICTIONARY_ENTRY =
      Pattern.compile("['\"]([^'\"]++)['\"]:\\s*+(?:'([^']*+)'|\"([^\"]*+)\"|([^,}]++))");
  private static final int TITLE_LINES = 3;

  private final char delimiter;
  private final int linesBefore;
  private final List<String> names;
  private final int source;
  private final int target;

  private EdgeColumns(char delimiter, int linesBefore, List<String> names) {
    this.delimiter = delimiter;
    this.linesBefore = linesBefore;
    this.names = names;
    this.source = names.isEmpty() ? 0 : find(names, SOURCE, -1);
    this.target = names.isEmpty() ? 1 : find(names, TARGET, source);
  }

  /** Looks in the first lines for a header that names a source and a target. */
  static EdgeColumns of(List<String> lines) {
    for (int i = 0; i < Math.min(lines.size(), TITLE_LINES + 1); i++) {
      char delimiter = delimiterOf(lines.get(i));
      List<String> names = CellSplitter.split(lines.get(i), delimiter);
      EdgeColumns columns = new EdgeColumns(delimiter, i + 1, names);
      boolean edgeFromUToV = lines.get(i).equals("u v") && !numbersFollow(lines, i);
      if (!names.isEmpty() && columns.source >= 0 && columns.target >= 0 && !edgeFromUToV) {
        return columns;
      }
    }
    // The last line of the sample may be cut short, and the first may be a title.
    char delimiter = lines.isEmpty() ? ',' : delimiterOf(lines.get((lines.size() - 1) / 2));
    return new EdgeColumns(delimiter, 0, List.of());
  }

  private static boolean numbersFollow(List<String> lines, int i) {
    return i + 1 < lines.size() && SPACED_NUMBERS.matcher(lines.get(i + 1)).lookingAt();
  }

  private static char delimiterOf(String line) {
    String plain = withoutDictionary(line);
    for (char delimiter : List.of('\t', ';', ',')) {
      if (plain.indexOf(delimiter) >= 0
          && (delimiter == '\t' || !SPACED_NUMBERS.matcher(plain).lookingAt())) {
        return delimiter;
      }
    }
    return CellSplitter.SPACES;
  }

  private static int find(List<String> names, Pattern wanted, int taken) {
    return IntStream.range(0, names.size())
        .filter(column -> column != taken && wanted.matcher(Words.key(names.get(column))).matches())
        .findFirst()
        .orElse(-1);
  }

  private static String withoutDictionary(String line) {
    int start = line.endsWith("}") ? line.indexOf('{') : -1;
    return start < 0 ? line : line.substring(0, start);
  }

  boolean hasHeader() {
    return !names.isEmpty();
  }

  /** The lines that the header and any title take. */
  int linesBefore() {
    return linesBefore;
  }

  /** The line's cells, without a comment or NetworkX's dictionary at its end. */
  List<String> cells(String line) {
    String plain = withoutDictionary(line);
    int comment = plain.indexOf(" # ");
    plain = comment < 0 || plain.contains("\"") ? plain : plain.substring(0, comment);
    // Hand-edited files mix tabs and spaces.
    boolean spaced = delimiter == '\t' && plain.indexOf('\t') < 0;
    return new Row(0, CellSplitter.split(plain, spaced ? CellSplitter.SPACES : delimiter)).cells();
  }

  String source(List<String> cells) {
    return source < cells.size() ? cells.get(source) : "";
  }

  String target(List<String> cells) {
    return target < cells.size() ? cells.get(target) : "";
  }

  /** The other cells by name or number. Without a header, a word in the third is the label. */
  Map<String, String> attributes(String line, List<String> cells) {
    Map<String, String> attributes = new LinkedHashMap<>();
    for (int column = 0; column < cells.size(); column++) {
      if (column != source && column != target) {
        String name = column < names.size() ? names.get(column) : String.valueOf(column + 1);
        attributes.put(name, cells.get(column));
      }
    }
    if (names.isEmpty()
        && cells.size() > 2
        && Values.number(cells.get(2).replace(',', '.')) == null) {
      attributes.put(LabelChoice.LABEL, cells.get(2));
    }
    Matcher entry = DICTIONARY_ENTRY.matcher(line.substring(withoutDictionary(line).length()));
    while (entry.find()) {
      String quoted = entry.group(2) != null ? entry.group(2) : entry.group(3);
      attributes.put(
          entry.group(1), quoted != null ? quoted : Values.canonicalNumber(entry.group(4)));
    }
    return attributes;
  }
}
