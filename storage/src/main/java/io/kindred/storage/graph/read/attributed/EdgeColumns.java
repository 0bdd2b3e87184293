package io.kindred.storage.graph.read.attributed;

import io.kindred.storage.table.CellSplitter;
import io.kindred.storage.table.Row;
import io.kindred.storage.text.Values;
import io.kindred.storage.text.Words;
import java.util.ArrayList;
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
  private static final Pattern GRAPH = Pattern.compile("graph(?:id|idx|index|name|no)?|gid");
  private static final int TITLE_LINES = 3;

  private final char delimiter;
  private final int linesBefore;
  private final List<String> names;
  private final int source;
  private final int target;

  private EdgeColumns(char delimiter, int linesBefore, List<String> names) {
    this(delimiter, linesBefore, names, 1);
  }

  private EdgeColumns(char delimiter, int linesBefore, List<String> names, int unnamedTarget) {
    this.delimiter = delimiter;
    this.linesBefore = linesBefore;
    this.names = names;
    this.source = names.isEmpty() ? 0 : findEnd(names, SOURCE, "subject", -1);
    this.target = names.isEmpty() ? unnamedTarget : findEnd(names, TARGET, "object", source);
  }

  /** Looks in the first lines for a header that names a source and a target. */
  static EdgeColumns of(List<String> lines) {
    for (int i = 0; i < Math.min(lines.size(), TITLE_LINES + 1); i++) {
      char delimiter = delimiterOf(lines.get(i));
      List<String> names = CellSplitter.split(lines.get(i), delimiter);
      EdgeColumns columns = new EdgeColumns(delimiter, i + 1, names);
      boolean edgeFromUToV = lines.get(i).equals("u v") && !numbersFollow(lines, i);
      if (!names.isEmpty()
          && columns.source >= 0
          && columns.target >= 0
          && !edgeFromUToV
          && !columns.isSubjectOfAnotherKind()) {
        return columns;
      }
    }
    // The last line of the sample may be cut short, and the first may be a title.
    char delimiter = lines.isEmpty() ? ',' : delimiterOf(lines.get((lines.size() - 1) / 2));
    return new EdgeColumns(delimiter, 0, List.of());
  }

  /** A table of mail or of experiments has a subject too, but no predicate. */
  private boolean isSubjectOfAnotherKind() {
    return namesSubjects() && find(names, Pattern.compile("predicate|relation|property"), -1) < 0;
  }

  /** Whether the header is that of triples. */
  boolean namesSubjects() {
    return hasHeader()
        && (Words.key(names.get(source)).startsWith("subject")
            || Words.key(names.get(target)).startsWith("object"));
  }

  /**
   * Without a header, the layout in which the second cell labels an edge from the first to the
   * third.
   */
  EdgeColumns asTriples() {
    return hasHeader() ? this : new EdgeColumns(delimiter, 0, names, 2);
  }

  /** The column with this name, or with this number from 1; or -1. */
  int column(String name) {
    int named = find(names, Pattern.compile(Words.key(name), Pattern.LITERAL), -1);
    return named < 0 && name.matches("[1-9]\\d{0,4}") ? Integer.parseInt(name) - 1 : named;
  }

  /** The column whose name says that it tells graphs apart, or -1. */
  int graphColumn() {
    return find(names, GRAPH, -1);
  }

  /** The same for lines that have lost a cell. */
  EdgeColumns without(int column) {
    List<String> others = new ArrayList<>(names);
    if (column >= 0 && column < others.size()) {
      others.remove(column);
    }
    return new EdgeColumns(delimiter, linesBefore, others, target);
  }

  boolean isEnd(int column) {
    return hasHeader() && (column == source || column == target);
  }

  String name(int column) {
    return column < names.size() ? names.get(column) : String.valueOf(column + 1);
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

  private static int findEnd(List<String> names, Pattern usual, String ofTriples, int taken) {
    int column = find(names, usual, taken);
    return column >= 0 ? column : find(names, Pattern.compile(ofTriples), taken);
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
        attributes.put(name(column), cells.get(column));
      }
    }
    if (names.isEmpty() && target == 2 && cells.size() > 2) {
      attributes.put(LabelChoice.LABEL, cells.get(1));
    } else if (names.isEmpty()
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
