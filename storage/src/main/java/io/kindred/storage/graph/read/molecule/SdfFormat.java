package io.kindred.storage.graph.read.molecule;

import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.chem.Molecule;
import io.kindred.storage.graph.chem.Molfiles;
import io.kindred.storage.graph.read.GraphFormat;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.graph.read.PendingRecord;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Values;
import io.kindred.storage.text.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** MDL molfiles, V2000 and V3000: one alone, or many with data fields in an SD file. */
public final class SdfFormat implements GraphFormat {
  private static final String END_OF_RECORD = "$$$$";
  private static final String END_OF_MOLECULE = "M  END";
  private static final int HEADER_LINES = 3;
  private static final Pattern FIELD = Pattern.compile(">[^<]*<(.+)>[^>]*|>.*?\\b(DT\\d+)\\b.*");
  private static final Pattern BARE_FIELD = Pattern.compile(">\\s*<[^<>]+>\\s*(\\(.*\\)\\s*)?");
  private static final Pattern COUNTS = Pattern.compile("(?m)^[ \\d]{6,40}[Vv][23]000\\h*$");

  @Override
  public String name() {
    return "sdf";
  }

  @Override
  public List<String> extensions() {
    return List.of("sdf", "sd", "mol", "mdl");
  }

  @Override
  public boolean recognizes(Sample sample) {
    return !sample.firstLine().startsWith("$R")
        && sample.lines().stream().limit(8).anyMatch(line -> line.endsWith("000"))
        && COUNTS.matcher(sample.text()).find();
  }

  @Override
  public void read(Reading reading) {
    try (Text text = reading.openText()) {
      List<String> lines = new ArrayList<>();
      int moleculeEnd = -1;
      for (String line; (line = text.readLine()) != null; ) {
        if (line.startsWith(END_OF_RECORD)) {
          emit(reading, lines, text.place(text.line() - lines.size()));
          lines = new ArrayList<>();
          moleculeEnd = -1;
          text.startRecord();
          continue;
        }
        if (moleculeEnd >= 0
            && lines.size() == moleculeEnd + HEADER_LINES
            && isCounts(line)
            && !lines.get(moleculeEnd).startsWith(">")) {
          // Molfiles joined without the separator between them.
          emit(reading, lines.subList(0, moleculeEnd), text.place(text.line() - lines.size()));
          lines = new ArrayList<>(lines.subList(moleculeEnd, lines.size()));
          moleculeEnd = -1;
          text.startRecord();
        }
        lines.add(line);
        if (moleculeEnd < 0 && line.startsWith(END_OF_MOLECULE)) {
          moleculeEnd = lines.size();
        }
      }
      emit(reading, lines, text.place(text.line() - lines.size() + 1));
    }
  }

  private static boolean isCounts(String line) {
    return COUNTS.matcher(line).matches();
  }

  private static void emit(Reading reading, List<String> lines, String place) {
    if (!lines.stream().allMatch(line -> Words.clean(line).isEmpty())) {
      reading.emit(new Unparsed(lines, place, reading.options().idColumn(), reading.id("")));
    }
  }

  private record Unparsed(
      List<String> lines, String place, @Nullable String idField, String defaultId)
      implements PendingRecord {
    @Override
    public GraphRecord parse() {
      Block block = new Block(lines, place);
      return read(block, Molfiles.read(block.connectionTable(), place), idField, defaultId);
    }

    @Override
    public GraphRecord parseQuery() {
      Block block = new Block(lines, place);
      return read(block, Molfiles.readQuery(block.connectionTable(), place), idField, defaultId);
    }

    @Override
    public int spelling() {
      return new Block(lines, place).connectionTable().hashCode();
    }
  }

  private static GraphRecord read(
      Block block, Molecule molecule, @Nullable String idField, String defaultId) {
    Map<String, String> fields = block.fields();
    String id = idField == null ? block.title() : "";
    for (String key : idField == null ? List.of("id", "name") : List.of(Words.key(idField))) {
      for (Map.Entry<String, String> field : fields.entrySet()) {
        id = id.isEmpty() && Words.key(field.getKey()).equals(key) ? field.getValue() : id;
      }
    }
    if (id.isEmpty() && idField != null) {
      throw new InputException(block.place, "there is no data field " + Words.quote(idField));
    }
    Map<String, Object> values = new LinkedHashMap<>();
    fields.forEach((name, value) -> values.put(name, Values.typed(value)));
    return GraphRecord.of(
        id.isEmpty() ? defaultId : id, block.place, molecule, Metadata.of(values));
  }

  /**
   * The lines of one record. Its parts are found from the counts line, as editors add and drop
   * blank lines.
   */
  private static final class Block {
    private final List<String> lines;
    private final String place;
    private final int counts;
    private final int end;

    Block(List<String> lines, String place) {
      this.lines = lines;
      this.place = place;
      this.end = first(0, line -> line.startsWith(END_OF_MOLECULE));
      int marked = first(0, SdfFormat::isCounts);
      this.counts = marked < 0 ? HEADER_LINES : marked;
      if (end <= counts) {
        throw new InputException(place, "the molecule is cut short: it has no 'M  END' line");
      }
      int second = first(end + 1, SdfFormat::isCounts);
      if (second >= 0 && !isInField(second)) {
        throw new InputException(place, "two molecules lack the '$$$$' line between them");
      }
    }

    /** Whether a counts line is that of a molfile which is a field's value, from its first line. */
    private boolean isInField(int line) {
      return IntStream.range(Math.max(end + 1, line - HEADER_LINES - 1), line)
          .anyMatch(i -> FIELD.matcher(lines.get(i)).matches());
    }

    private int first(int from, Predicate<String> wanted) {
      return IntStream.range(from, lines.size())
          .filter(i -> wanted.test(lines.get(i)))
          .findFirst()
          .orElse(-1);
    }

    String title() {
      return counts < HEADER_LINES ? "" : Words.clean(lines.get(counts - HEADER_LINES));
    }

    List<String> connectionTable() {
      return lines.subList(counts, end + 1);
    }

    /**
     * A field is a line such as {@code > <name>} or {@code > DT12}, and its value the lines up to
     * the next. Within a value, where no blank line came before, only the plainest form starts one.
     */
    Map<String, String> fields() {
      Map<String, StringJoiner> values = new LinkedHashMap<>();
      StringJoiner value = new StringJoiner("");
      boolean inValue = false;
      for (String line : lines.subList(end + 1, lines.size())) {
        var field = FIELD.matcher(line);
        if (field.matches() && (!inValue || BARE_FIELD.matcher(line).matches())) {
          String name = Words.clean(field.group(field.group(1) != null ? 1 : 2));
          value = values.computeIfAbsent(name, unused -> new StringJoiner("\n"));
        } else if (!line.isBlank()) {
          value.add(line.strip());
        }
        inValue = !line.isBlank();
      }
      Map<String, String> fields = new LinkedHashMap<>();
      values.forEach((name, joined) -> fields.put(name, Words.clean(joined.toString())));
      fields.values().removeIf(String::isEmpty);
      return fields;
    }
  }
}
