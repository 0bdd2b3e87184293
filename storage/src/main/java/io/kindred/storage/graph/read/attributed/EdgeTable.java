package io.kindred.storage.graph.read.attributed;

import io.kindred.storage.InputException;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.text.Limits;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/** Reads lines of edges as one graph, or as one for each value of a column. */
final class EdgeTable {
  private static final Pattern OPENS_CELL = Pattern.compile("(?:^|[,;\t])\\h*+\"");
  private static final Pattern CLOSES_CELL = Pattern.compile("[^\"]*+\"\\h*?(?:[,;\t]|$)");

  private final Reading reading;
  private final EdgeColumns columns;
  private final boolean ofTriples;

  private interface Line {
    void accept(String line, List<String> cells, Text text);
  }

  EdgeTable(Reading reading, EdgeColumns columns, boolean ofTriples) {
    this.reading = reading;
    this.columns = ofTriples ? columns.asTriples() : columns;
    this.ofTriples = ofTriples;
  }

  void read() {
    int split = splitColumn();
    if (split >= 0) {
      readEach(split);
      return;
    }
    EdgeListing listing =
        new EdgeListing(reading.source().name() + ":1", columns, ofTriples, reading);
    forEach((line, cells, text) -> listing.add(line, cells, text.place()));
    listing.finish().emitUnlessEmpty(reading);
  }

  private int splitColumn() {
    String asked = reading.options().split();
    if (asked == null) {
      int guess = reading.options().verbatim() ? -1 : columns.graphColumn();
      if (guess >= 0) {
        reading
            .notes()
            .add(
                "each value of the column %s is a graph; --split overrides, and --split none gives one graph"
                    .formatted(Words.quote(columns.name(guess))));
      }
      return guess;
    }
    int column = columns.column(asked);
    if (columns.isEnd(column)) {
      throw new InputException(
          reading.source().name(),
          "the column " + Words.quote(asked) + " holds the edges' ends, and cannot split them");
    } else if (column < 0 && !asked.equals(ReadOptions.NONE)) {
      reading
          .notes()
          .add(
              "there is no column "
                  + Words.quote(asked)
                  + " to split by, so the edges were read as one graph");
    }
    return column;
  }

  /** Looks ahead for each graph's last line, so that only unfinished graphs are held. */
  private void readEach(int split) {
    Map<String, Long> lastLines = new HashMap<>();
    forEach(
        (line, cells, text) -> {
          lastLines.put(key(cells, split, text), text.line());
          if (lastLines.size() > Limits.RECORD_PARTS) {
            throw text.error(
                "the table has over " + Limits.RECORD_PARTS + " graphs" + Limits.MORE_MEMORY);
          }
        });
    EdgeColumns rest = columns.without(split);
    Map<String, EdgeListing> open = new HashMap<>();
    long[] heldLines = {0};
    forEach(
        (line, cells, text) -> {
          String key = key(cells, split, text);
          EdgeListing listing =
              open.computeIfAbsent(
                  key, id -> new EdgeListing(text.place(), rest, ofTriples, reading));
          List<String> others = new ArrayList<>(cells);
          others.remove(split);
          listing.add(line, others, text.place());
          heldLines[0]++;
          if (Objects.equals(lastLines.get(key), text.line())) {
            open.remove(key);
            heldLines[0] -= listing.lines();
            if (listing.lines() == 1 && key.matches("(?i)(?:grand )?totals?|sum")) {
              reading.notes().add("the row " + Words.quote(key) + " was passed over as a sum");
            } else {
              listing.finish().emit(reading, key);
            }
          } else if (open.size() > 1 && heldLines[0] + 8L * open.size() > Limits.GRAPH_ELEMENTS) {
            throw text.error(
                "too many graphs are unfinished here; sort the table by "
                    + Words.quote(columns.name(split))
                    + Limits.MORE_MEMORY);
          }
        });
  }

  private String key(List<String> cells, int split, Text text) {
    if (split >= cells.size() || cells.get(split).isEmpty()) {
      throw text.error("the row names no graph in the column " + Words.quote(columns.name(split)));
    }
    return EdgeListing.name(cells.get(split));
  }

  /** A cell in quotes may hold line breaks. */
  private static String withRestOfCell(String first, Text text) {
    if (!EdgeListing.hasOpenQuote(first) || !OPENS_CELL.matcher(first).find()) {
      return first;
    }
    String start = text.place();
    StringBuilder row = new StringBuilder(first);
    for (boolean open = true; open; ) {
      String next = text.readLine();
      String plain = next == null ? "" : next.replace("\"\"", "");
      if (next == null || (plain.contains("\"") && !CLOSES_CELL.matcher(plain).lookingAt())) {
        throw new InputException(start, "a quote opens here and is not closed");
      }
      row.append('\n').append(next);
      open = !EdgeListing.hasOpenQuote(next);
    }
    return row.toString();
  }

  private void forEach(Line action) {
    try (Text text = reading.openText()) {
      String header = null;
      for (int i = 0; i < columns.linesBefore(); i++) {
        header = text.readContentLine();
      }
      for (String first; (first = text.readContentLine()) != null; ) {
        String line = columns.hasHeader() ? withRestOfCell(first, text) : first;
        List<String> cells = columns.cells(line);
        // Tables that were put end to end repeat their header.
        if (!cells.isEmpty() && !line.equals(header)) {
          action.accept(line, cells, text);
        }
      }
    }
  }
}
