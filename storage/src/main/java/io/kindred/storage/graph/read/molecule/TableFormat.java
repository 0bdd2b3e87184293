package io.kindred.storage.graph.read.molecule;

import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.chem.Smiles;
import io.kindred.storage.graph.chem.SmilesText;
import io.kindred.storage.graph.read.GraphFormat;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.graph.read.network.NasBench201;
import io.kindred.storage.table.ColumnNames;
import io.kindred.storage.table.Grid;
import io.kindred.storage.table.Row;
import io.kindred.storage.text.Archive;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Values;
import io.kindred.storage.text.Words;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** A table with a column of SMILES or of NAS-Bench-201 cells. The other columns are metadata. */
public final class TableFormat implements GraphFormat {
  private static final int CELLS_TO_PARSE = 8;

  private final String name;

  /** The format {@code csv}, {@code tsv} or {@code xlsx}; any of them reads all three. */
  public TableFormat(String name) {
    this.name = name;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<String> extensions() {
    return List.of();
  }

  @Override
  public boolean recognizes(Sample sample) {
    if (name.equals("xlsx") ? !isWorkbook(sample) : sample.lines().isEmpty()) {
      return false;
    }
    try (Grid grid = Grid.open(sample, new Notes(), TableFormat::isStructure)) {
      if (!sample.isZip() && name.equals("tsv") != (grid.delimiter() == '\t')) {
        return false;
      }
      if (sample.options().structureColumn() != null) {
        return grid.find(sample.options().structureColumn()) >= 0;
      }
      int column = guessStructureColumn(grid);
      return column >= 0 && (sample.isZip() || !isSmilesList(grid, column));
    } catch (InputException damaged) {
      // Reading a workbook will say what is wrong with it; text with an open quote is no table.
      return sample.isZip();
    }
  }

  /** Whether the options name a column of structures, or one looks like it. */
  public static boolean hasStructures(Grid grid, ReadOptions options) {
    return options.structureColumn() != null || guessStructureColumn(grid) >= 0;
  }

  private static boolean isWorkbook(Sample sample) {
    if (!sample.isZip()) {
      return false;
    }
    try (Archive archive = Archive.open(sample.source())) {
      return Grid.isWorkbook(archive);
    } catch (InputException damaged) {
      return sample.hasExtension("xlsx");
    }
  }

  /** Without a header, SMILES before a tab or alone on their lines are a SMILES file. */
  private static boolean isSmilesList(Grid grid, int column) {
    boolean named = grid.hasHeader() && ColumnNames.isStructure(grid.names().get(column));
    return column == 0
        && (grid.names().size() == 1 ? !named : !grid.hasHeader() && grid.delimiter() == '\t')
        && grid.head().stream().noneMatch(row -> NasBench201.isCell(row.cell(0)));
  }

  /** Prefers a column by its name, then by its content; -1 if none holds structures. */
  private static int guessStructureColumn(Grid grid) {
    int best = -1;
    int bestScore = 0;
    for (int column = 0; column < grid.names().size(); column++) {
      int score = score(grid, column);
      if (score > bestScore) {
        best = column;
        bestScore = score;
      }
    }
    return best;
  }

  private static int score(Grid grid, int column) {
    List<String> cells =
        grid.head().stream().map(row -> row.cell(column)).filter(cell -> !cell.isEmpty()).toList();
    String key = Words.key(grid.names().get(column));
    long plausible = cells.stream().filter(TableFormat::isPlausible).count();
    if (key.contains("smiles")
        && 4 * plausible >= cells.size()
        && cells.isEmpty() == grid.head().isEmpty()) {
      return key.equals("smiles") ? 4 : ColumnNames.isStructure(key) ? 3 : 2;
    }
    boolean byContent =
        2 * plausible > Math.max(cells.size(), grid.head().size() / 2)
            && cells.stream().limit(CELLS_TO_PARSE).anyMatch(TableFormat::isStructure);
    return byContent ? 1 : 0;
  }

  private static boolean isPlausible(String cell) {
    int extension = cell.indexOf(" |");
    return NasBench201.isCell(cell)
        || SmilesText.isPlausible(extension < 0 ? cell : cell.substring(0, extension));
  }

  /** Whether the cell is surely a structure, and no word or code such as "NO" or "C12". */
  private static boolean isStructure(String cell) {
    if (NasBench201.isCell(cell)) {
      return true;
    }
    if (cell.length() < 3 || !SmilesText.isPlausible(cell) || !cell.matches(".*(CC|cc|C[(=#]).*")) {
      return false;
    }
    try {
      return Smiles.parse(cell).nodeCount() > 0;
    } catch (InputException notSmiles) {
      return false;
    }
  }

  @Override
  public void read(Reading reading) {
    Sample sample = Sample.of(reading.source(), reading.options());
    try (Grid grid = Grid.open(sample, reading.notes(), TableFormat::isStructure)) {
      int structures = structureColumn(grid, reading);
      int ids = idColumn(grid, structures, reading);
      // An id column with a name of its own stays, so that filters can use that name.
      boolean dropIds =
          ids >= 0 && (!grid.hasHeader() || ColumnNames.idRank(grid.names().get(ids)) == 0);
      Function<Row, Metadata> values =
          grid.typed(column -> column != structures && !(dropIds && column == ids));
      grid.forEach(
          row -> {
            String place = grid.place(row);
            String structure = row.cell(structures);
            Optional<String> misfit = grid.misfit(row);
            if (misfit.isPresent()) {
              reading.reject(place, misfit.get());
            } else if (NasBench201.isCell(structure)) {
              String id = reading.id(ids < 0 ? structure : row.cell(ids));
              reading.emitParsed(
                  () ->
                      NasBench201.parse(structure, place)
                          .toRecord(id, values.apply(row), reading.notes()));
            } else {
              reading.emit(
                  new SmilesRecord(reading.id(row.cell(ids)), place, structure, values.apply(row)));
            }
          });
    }
  }

  private static int structureColumn(Grid grid, Reading reading) {
    String chosen = reading.options().structureColumn();
    if (chosen != null) {
      return grid.require(chosen);
    }
    int column = guessStructureColumn(grid);
    if (column < 0) {
      throw grid.fault("no column holds SMILES; name one with --structure-column");
    }
    reading.notes().add(guess("structures", grid, column, "--structure-column"));
    return column;
  }

  private static int idColumn(Grid grid, int structures, Reading reading) {
    int column = grid.idColumn(structures);
    if (column < 0 && !grid.hasHeader() && grid.names().size() > 1) {
      int other = structures == 0 ? 1 : 0;
      boolean numbers =
          grid.head().stream().allMatch(row -> Values.number(row.cell(other)) != null);
      column = numbers && other > 0 ? -1 : other;
    }
    if (reading.options().idColumn() == null) {
      reading
          .notes()
          .add(
              column >= 0
                  ? guess("ids", grid, column, "--id-column")
                  : "no column looks like an id; --id-column names one");
    }
    return column;
  }

  private static String guess(String what, Grid grid, int column, String option) {
    String name = Words.quote(grid.names().get(column));
    return what + " are taken from column " + name + "; " + option + " overrides";
  }
}
