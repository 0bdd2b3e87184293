package io.kindred.storage.table;

import io.kindred.storage.text.Limits;
import io.kindred.storage.text.Words;
import java.util.ArrayList;
import java.util.List;

/** Splits lines into cells as RFC 4180 does, but allows spaces around quotes, and stray quotes. */
public final class CellSplitter {
  /** The delimiter that stands for any run of spaces and tabs. */
  public static final char SPACES = ' ';

  private final char delimiter;
  private final List<String> cells = new ArrayList<>();
  private final StringBuilder cell = new StringBuilder();
  private boolean quoted;
  private boolean spansLines;
  private boolean strayQuote;

  CellSplitter(char delimiter) {
    this.delimiter = delimiter;
  }

  /** The cells of one line; an open quote takes the rest of it. */
  public static List<String> split(String line, char delimiter) {
    CellSplitter splitter = new CellSplitter(delimiter);
    if (!splitter.feed(line)) {
      splitter.endCell();
    }
    return splitter.cells;
  }

  /** Takes a line, and returns whether the row is complete or a quoted cell goes on. */
  boolean feed(String line) {
    boolean started = quoted;
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      if (quoted) {
        if (c != '"') {
          cell.append(c);
        } else if (line.startsWith("\"", i + 1)) {
          cell.append(line.charAt(++i));
        } else {
          quoted = false;
        }
      } else if (delimiter == SPACES ? Words.isSpace(c) : c == delimiter) {
        if (started || delimiter != SPACES) {
          endCell();
        }
        started = false;
      } else if (c == '"' && !started) {
        quoted = true;
        started = true;
      } else {
        cell.append(c);
        started |= !Words.isSpace(c);
        strayQuote |= spansLines && !Words.isSpace(c);
      }
    }
    if (quoted) {
      spansLines = true;
      cell.append('\n');
    } else if (started || delimiter != SPACES) {
      endCell();
    }
    return !quoted;
  }

  private void endCell() {
    // One cell too many is kept, so that the caller can tell.
    if (cells.size() <= Limits.COLUMNS) {
      cells.add(Words.clean(cell.toString()));
    }
    cell.setLength(0);
    spansLines = false;
  }

  /** Whether a quote swallowed lines and then ended in the middle of a cell. */
  boolean hasStrayQuote() {
    return strayQuote;
  }

  List<String> cells() {
    return cells;
  }
}
