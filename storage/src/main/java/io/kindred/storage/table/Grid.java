package io.kindred.storage.table;

import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.table.parquet.ParquetFile;
import io.kindred.storage.text.Archive;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An open table: its column names, and its rows, which are streamed each time they are asked for.
 */
public final class Grid implements AutoCloseable {
  private static final int HEAD_ROWS = 50;

  private final Sample sample;
  private final Notes notes;
  private final @Nullable Archive archive;
  private final RowSource rows;
  private final Header header;
  private final List<Row> head;

  private Grid(
      Sample sample,
      Notes notes,
      @Nullable Archive archive,
      RowSource rows,
      Predicate<String> isData) {
    this.sample = sample;
    this.notes = notes;
    this.archive = archive;
    this.rows = rows;
    List<Row> first = rows.first(HEAD_ROWS);
    this.header =
        rows.statedNames()
            .map(Header::stated)
            .orElseGet(() -> Header.find(first, sample.options(), isData));
    this.head = first.stream().filter(header::admits).toList();
    first.stream()
        .filter(row -> row.line() < header.firstLine() && !row.equals(header.row()))
        .filter(row -> !row.cell(0).startsWith("#"))
        .findFirst()
        .ifPresent(row -> notes.add("passed over as a title: " + Words.quote(row.cell(0))));
  }

  /**
   * Opens a text table, a Parquet file, or the likeliest sheet of a workbook.
   *
   * @param isData tells cells that no header holds, so that a table may lack one
   */
  public static Grid open(Sample sample, Notes notes, Predicate<String> isData) {
    if (ParquetFile.isMarked(sample)) {
      return new Grid(
          sample, notes, null, new ParquetRows(ParquetFile.open(sample.source()), notes), isData);
    } else if (!sample.isZip()) {
      return new Grid(sample, notes, null, new DelimitedRows(sample, notes), isData);
    }
    Archive archive = Archive.open(sample.source());
    try {
      return new Grid(sample, notes, archive, chooseSheet(sample, archive, notes), isData);
    } catch (RuntimeException e) {
      archive.close();
      throw e;
    }
  }

  /** Whether a zip file is an Excel workbook. */
  public static boolean isWorkbook(Archive archive) {
    return archive.entry(Workbook.CONTENTS).isPresent();
  }

  private static RowSource chooseSheet(Sample sample, Archive archive, Notes notes) {
    Map<String, RowSource> sheets = new Workbook(sample.source(), archive, notes).sheets();
    Map.Entry<String, RowSource> best = null;
    int bestScore = -1;
    int withContent = 0;
    for (Map.Entry<String, RowSource> sheet : sheets.entrySet()) {
      int score = 0;
      for (Row row : sheet.getValue().first(HEAD_ROWS)) {
        for (String cell : row.cells()) {
          boolean telling = ColumnNames.isTelling(cell, sample.options());
          score = Math.max(score, ColumnNames.isStructure(cell) ? 3 : telling ? 2 : 1);
        }
      }
      withContent += Math.min(score, 1);
      if (score > bestScore) {
        best = sheet;
        bestScore = score;
      }
    }
    if (best == null) {
      throw new InputException(sample.source().name(), "the workbook has no visible sheet");
    }
    if (withContent > 1) {
      notes.add("only the sheet " + Words.quote(best.getKey()) + " was read");
    }
    return best.getValue();
  }

  public List<String> names() {
    return header.names();
  }

  /** Whether the names come from the file, and are not just {@code column1} and so on. */
  public boolean hasHeader() {
    return !header.row().cells().isEmpty();
  }

  public char delimiter() {
    return rows.delimiter();
  }

  /** The first rows of data. */
  public List<Row> head() {
    return head;
  }

  /**
   * The column with this name, in any letter case and spacing, or with this number from 1; or -1.
   */
  public int find(String name) {
    int exact = names().indexOf(Words.clean(name));
    int similar = names().stream().map(Words::key).toList().indexOf(Words.key(name));
    if (exact >= 0 || similar >= 0) {
      return exact >= 0 ? exact : similar;
    }
    int number = Words.isDigits(name) && name.length() < 6 ? Integer.parseInt(name) : 0;
    return number <= names().size() ? number - 1 : -1;
  }

  /** As {@link #find}, but a column that is not there is a fault. */
  public int require(String name) {
    int column = find(name);
    if (column < 0) {
      throw fault("there is no column " + Words.quote(name));
    }
    return column;
  }

  /** A fault of the header, followed by the names that it has. */
  public InputException fault(String reason) {
    String known = names().stream().limit(20).map(Words::quote).collect(Collectors.joining(", "));
    return new InputException(
        sample.source().name(), reason + (known.isEmpty() ? "" : "; the columns are " + known));
  }

  /** The column of ids: the one that the user names, else a guess by name, else -1. */
  public int idColumn(int excluded) {
    String chosen = sample.options().idColumn();
    if (chosen != null) {
      return require(chosen);
    }
    int best = -1;
    int bestRank = Integer.MAX_VALUE;
    for (int column = 0; column < names().size(); column++) {
      int rank = ColumnNames.idRank(names().get(column));
      if (column != excluded && rank >= 0 && rank < bestRank && (rank == 0 || varies(column))) {
        best = column;
        bestRank = rank;
      }
    }
    return best;
  }

  /** A column such as {@code assay_id} repeats too much to name the rows. */
  private boolean varies(int column) {
    List<String> cells =
        head.stream().map(row -> row.cell(column)).filter(c -> !c.isEmpty()).toList();
    return 2 * Set.copyOf(cells).size() > cells.size();
  }

  /** Streams the rows of data. */
  public void forEach(Consumer<Row> action) {
    rows.visit(
        row -> {
          if (header.admits(row)) {
            action.accept(withWholeName(row));
          }
          return true;
        });
  }

  /** Under a header such as "SMILES Name", a name may hold the spaces that also delimit. */
  private Row withWholeName(Row row) {
    if (delimiter() != CellSplitter.SPACES || names().size() != 2 || row.cells().size() <= 2) {
      return row;
    }
    String name = String.join(" ", row.cells().subList(1, row.cells().size()));
    return new Row(row.line(), List.of(row.cell(0), name));
  }

  public String place(Row row) {
    return sample.source().name() + ":" + row.line();
  }

  /** Why the row's cells cannot be matched to the columns, if they cannot. */
  public Optional<String> misfit(Row row) {
    if (row.cells().size() <= names().size()) {
      return Optional.empty();
    }
    return Optional.of(
        "the row has "
            + row.cells().size()
            + " cells, but the header only "
            + names().size()
            + "; put quotes around a cell that holds the delimiter");
  }

  /**
   * Reads the whole table to type these columns, and returns what turns a row into their values.
   */
  public Function<Row, Metadata> typed(IntPredicate wanted) {
    if (rows.statedNames().isPresent()) {
      return row -> {
        Map<String, @Nullable Object> values = new LinkedHashMap<>();
        IntStream.range(0, names().size())
            .filter(wanted)
            .forEach(column -> values.put(names().get(column), row.values().get(column)));
        return Metadata.of(values);
      };
    }
    Map<Integer, ColumnType> types = new LinkedHashMap<>();
    IntStream.range(0, names().size())
        .filter(wanted)
        .forEach(column -> types.put(column, new ColumnType()));
    if (!types.isEmpty()) {
      forEach(
          row -> {
            if (misfit(row).isEmpty()) {
              types.forEach((column, type) -> type.observe(row.cell(column)));
            }
          });
    }
    int evidence = types.values().stream().mapToInt(ColumnType::evidence).sum();
    boolean decimalComma = evidence == 0 ? delimiter() == ';' : evidence > 0;
    types.forEach((column, type) -> type.settle(names().get(column), decimalComma, notes));
    return row -> {
      Map<String, @Nullable Object> values = new LinkedHashMap<>();
      types.forEach(
          (column, type) -> values.put(names().get(column), type.value(row.cell(column))));
      return Metadata.of(values);
    };
  }

  @Override
  public void close() {
    if (archive != null) {
      archive.close();
    }
  }
}
