package io.kindred.storage.graph.read.attributed;

import io.kindred.storage.InputException;
import io.kindred.storage.graph.read.GraphFormat;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.text.Limits;
import io.kindred.storage.text.ReadOption;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Values;
import io.kindred.storage.text.Words;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A Matrix Market file as the graph that has an edge for each entry but zeros. A general square
 * matrix is directed, and an oblong one joins nodes for its rows to nodes for its columns.
 */
public final class MatrixMarketFormat implements GraphFormat {
  private static final Pattern BANNER =
      Pattern.compile(
          "(?im)^\\h*+%++\\h*+MatrixMarket\\h++matrix\\h++(coordinate|array)\\h++(\\w++)\\h++([\\w-]++)");

  @Override
  public String name() {
    return "mtx";
  }

  @Override
  public List<String> extensions() {
    return List.of("mtx");
  }

  @Override
  public boolean recognizes(Sample sample) {
    Matcher banner = BANNER.matcher(sample.text());
    return banner.find()
        && sample
            .text()
            .substring(0, banner.start())
            .lines()
            .map(Words::clean)
            .allMatch(line -> line.isEmpty() || Words.isComment(line));
  }

  @Override
  public void read(Reading reading) {
    Matcher banner = BANNER.matcher(Sample.of(reading.source(), reading.options()).text());
    if (!banner.find()) {
      throw new InputException(
          reading.source().name(),
          "it lacks a first line such as '%%MatrixMarket matrix coordinate real general'; plain pairs are --format edgelist");
    }
    try (Text text = reading.openText()) {
      boolean dense = banner.group(1).equalsIgnoreCase("array");
      String symmetry = banner.group(3).toLowerCase(Locale.ROOT);
      List<String> size = words(text, dense ? 2 : 3, "the matrix's size");
      Matrix matrix = new Matrix(text, reading, size, symmetry.equals("general"));
      if (dense) {
        matrix.readColumns(symmetry.equals("skew-symmetric"));
      } else {
        matrix.readEntries(text.number(size.get(2), 0, Integer.MAX_VALUE));
      }
      if (text.readContentLine() != null) {
        throw text.error("the matrix has more entries than its size says");
      }
      matrix.graph.emit(reading);
    }
  }

  private static List<String> words(Text text, int least, String what) {
    String line = text.readContentLine();
    List<String> words = Words.split(line == null ? "" : line, 5);
    if (words.size() < least) {
      throw text.error(
          "expected "
              + what
              + (line == null ? ", but the file ends" : ", but found " + Words.quote(line)));
    }
    return words;
  }

  private static final class Matrix {
    final AttributedGraph graph;
    private final Text text;
    private final int rows;
    private final int columns;
    private final boolean general;

    Matrix(Text text, Reading reading, List<String> size, boolean general) {
      this.text = text;
      this.general = general;
      rows = text.number(size.get(0), 0, Integer.MAX_VALUE);
      columns = text.number(size.get(1), 0, Integer.MAX_VALUE);
      Limits.checkGraphSize(rows == columns ? rows : (long) rows + columns, text.place());
      graph = new AttributedGraph(text.place(), reading.options());
      if (rows == columns) {
        boolean stated = general && reading.options().values().containsKey(ReadOption.DIRECTED);
        graph.setDirection(stated ? null : Boolean.toString(general), text.place());
        IntStream.rangeClosed(1, rows).forEach(node -> graph.declareNode(Integer.toString(node)));
      } else if (general) {
        reading.notes().add("the matrix is not square, so rows and columns are nodes of their own");
        IntStream.rangeClosed(1, rows)
            .forEach(n -> graph.putNode("r" + n, Map.of(LabelChoice.LABEL, "row")));
        IntStream.rangeClosed(1, columns)
            .forEach(n -> graph.putNode("c" + n, Map.of(LabelChoice.LABEL, "column")));
      } else {
        throw text.error("a symmetric matrix must be square");
      }
    }

    void readEntries(int count) {
      Limits.checkGraphSize(count, text.place());
      for (int entry = 1; entry <= count; entry++) {
        List<String> words = words(text, 2, "entry " + entry + " of " + count);
        add(
            text.number(words.get(0), 1, rows),
            text.number(words.get(1), 1, columns),
            words.subList(2, words.size()));
      }
    }

    /** Of a matrix that is not general, only the lower triangle is written. */
    void readColumns(boolean withoutDiagonal) {
      for (int column = 1; column <= columns; column++) {
        for (int row = general ? 1 : column + (withoutDiagonal ? 1 : 0); row <= rows; row++) {
          add(row, column, words(text, 1, "the value of row " + row + " in column " + column));
        }
      }
    }

    private void add(int row, int column, List<String> value) {
      boolean zero = !value.isEmpty();
      for (String part : value) {
        try {
          zero &= Double.parseDouble(part) == 0;
        } catch (NumberFormatException e) {
          throw new InputException(text.place(), Words.quote(part) + " is not a number", e);
        }
      }
      if (!zero) {
        graph.connect(
            (rows == columns ? "" : "r") + row,
            (rows == columns ? "" : "c") + column,
            value.isEmpty() ? Map.of() : Map.of("weight", Values.canonicalNumber(value.get(0))));
      }
    }
  }
}
