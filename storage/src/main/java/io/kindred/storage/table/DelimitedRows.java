package io.kindred.storage.table;

import io.kindred.storage.InputException;
import io.kindred.storage.text.Limits;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Words;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The rows of a text file, whose delimiter is found from its first lines. */
final class DelimitedRows implements RowSource {
  /** In order of preference: where both fit, commas beside semicolons are decimal commas. */
  private static final List<Character> DELIMITERS = List.of('\t', ';', ',', '|');

  private static final Pattern EXCEL_HINT = Pattern.compile("\"?sep=(.)\"?");

  private final Sample sample;
  private final Notes notes;
  private final char delimiter;

  DelimitedRows(Sample sample, Notes notes) {
    this.sample = sample;
    this.notes = notes;
    this.delimiter = findDelimiter(sample);
  }

  private static char findDelimiter(Sample sample) {
    Matcher hint = EXCEL_HINT.matcher(sample.firstLine());
    if (hint.matches()) {
      return hint.group(1).charAt(0);
    }
    List<String> lines = sample.lines();
    char best = ',';
    int bestAgreement = 0;
    for (char candidate : DELIMITERS) {
      int agreement = agreement(lines, candidate);
      if (agreement > bestAgreement) {
        best = candidate;
        bestAgreement = agreement;
      }
    }
    List<String> words = CellSplitter.split(sample.firstLine(), CellSplitter.SPACES);
    boolean spaced =
        CellSplitter.split(sample.firstLine(), best).size() == 1
            && words.stream().anyMatch(word -> ColumnNames.isTelling(word, sample.options()))
            && words.size() > 1
            && ((ColumnNames.isStructure(words.get(0)) && 2 * bestAgreement < lines.size())
                || agreement(lines, CellSplitter.SPACES) > bestAgreement);
    return spaced ? CellSplitter.SPACES : best;
  }

  /** How many lines the delimiter splits into equally many cells. */
  private static int agreement(List<String> lines, char delimiter) {
    Map<Integer, Integer> linesByWidth = new HashMap<>();
    for (String line : lines) {
      // A bar at the start is a drawn table, or an architecture.
      boolean splits = delimiter != '|' || !line.startsWith("|");
      int width = splits ? CellSplitter.split(line, delimiter).size() : 1;
      if (width > 1) {
        // Cleaning took the tabs off the ends of lines, so their widths say nothing.
        linesByWidth.merge(delimiter == '\t' ? 0 : width, 1, Integer::sum);
      }
    }
    return linesByWidth.values().stream().max(Integer::compare).orElse(0);
  }

  @Override
  public char delimiter() {
    return delimiter;
  }

  @Override
  public void visit(Predicate<Row> visitor) {
    try (Text text = Text.open(sample.source(), sample.options(), notes)) {
      boolean inBody = false;
      for (String line; (line = text.readLine()) != null; text.startRecord()) {
        long start = text.line();
        if ((start == 1 && EXCEL_HINT.matcher(line).matches()) || Words.isFence(line)) {
          continue;
        }
        // A quote in a comment must not swallow the lines after it.
        boolean comment = line.startsWith("# ") || (line.startsWith("#") && !inBody);
        List<String> cells = comment ? CellSplitter.split(line, delimiter) : readCells(line, text);
        inBody |= !comment && cells.size() > 1;
        Row row = new Row(start, cells);
        if (!row.cells().isEmpty() && !visitor.test(row)) {
          return;
        }
      }
    }
  }

  private List<String> readCells(String firstLine, Text text) {
    long start = text.line();
    CellSplitter splitter = new CellSplitter(delimiter);
    String line = firstLine;
    while (line != null && !splitter.feed(line)) {
      line = text.readLine();
    }
    if (line == null || splitter.hasStrayQuote()) {
      throw new InputException(
          text.place(start),
          "a quote opens here and is not closed; write a quote in a cell as \"\"");
    }
    if (splitter.cells().size() > Limits.COLUMNS) {
      throw new InputException(
          text.place(start), "a row has more than " + Limits.COLUMNS + " cells");
    }
    return splitter.cells();
  }
}
