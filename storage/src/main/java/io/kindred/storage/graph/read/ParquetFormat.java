package io.kindred.storage.graph.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.storage.InputException;
import io.kindred.storage.TemporaryFolders;
import io.kindred.storage.graph.read.attributed.EdgeListFormat;
import io.kindred.storage.graph.read.attributed.TriplesFormat;
import io.kindred.storage.graph.read.molecule.TableFormat;
import io.kindred.storage.table.Grid;
import io.kindred.storage.table.parquet.ParquetFile;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A Parquet table of molecules, of NAS-Bench-201 cells, or of edges. */
final class ParquetFormat implements GraphFormat {
  private static final int ROWS_SAMPLED = 50;

  private final TableFormat structures = new TableFormat("csv");
  private final List<GraphFormat> ofEdges = List.of(new TriplesFormat(), new EdgeListFormat());

  @Override
  public String name() {
    return "parquet";
  }

  @Override
  public List<String> extensions() {
    return List.of();
  }

  @Override
  public boolean recognizes(Sample sample) {
    if (!ParquetFile.isMarked(sample)) {
      return false;
    }
    try (Grid grid = Grid.open(sample, new Notes(), cell -> false)) {
      return TableFormat.hasStructures(grid, sample.options())
          || edgeFormat(grid, sample).isPresent();
    } catch (InputException damaged) {
      return true; // Reading it will say what is wrong.
    }
  }

  private Optional<GraphFormat> edgeFormat(Grid grid, Sample sample) {
    StringBuilder start = new StringBuilder(line(grid.names(), grid));
    grid.head().stream().limit(ROWS_SAMPLED).forEach(row -> start.append(line(row.cells(), grid)));
    Sample asText =
        Sample.of(Source.of("edges.csv", start.toString().getBytes(UTF_8)), sample.options());
    return ofEdges.stream().filter(format -> format.recognizes(asText)).findFirst();
  }

  private static String line(List<String> cells, Grid grid) {
    return IntStream.range(0, grid.names().size())
        .mapToObj(i -> i < cells.size() ? cells.get(i).replaceAll("\\R", " ") : "")
        .map(cell -> cell.matches("[\\w.-]*") ? cell : '"' + cell.replace("\"", "\"\"") + '"')
        .collect(Collectors.joining(",", "", "\n"));
  }

  @Override
  public void read(Reading reading) {
    Sample sample = Sample.of(reading.source(), reading.options());
    try (Grid grid = Grid.open(sample, reading.notes(), cell -> false)) {
      Optional<GraphFormat> edges =
          TableFormat.hasStructures(grid, reading.options())
              ? Optional.empty()
              : edgeFormat(grid, sample);
      if (edges.isPresent()) {
        readAsText(grid, edges.get(), reading);
        return;
      }
    } catch (IOException e) {
      throw reading.source().failure(e);
    }
    structures.read(reading);
  }

  /** The readers of edges take lines, whose numbers are then one more than the rows'. */
  private static void readAsText(Grid grid, GraphFormat format, Reading reading)
      throws IOException {
    Path folder = TemporaryFolders.create();
    try {
      Path file = folder.resolve("edges");
      try (PrintWriter out = new PrintWriter(Files.newBufferedWriter(file))) {
        out.print(line(grid.names(), grid));
        grid.forEach(row -> out.print(line(row.cells(), grid)));
        if (out.checkError()) {
          throw new IOException("its edges do not fit into the temporary folder");
        }
      }
      Source text =
          Source.spooled(reading.source().name(), file).withShortName(reading.source().shortName());
      format.read(reading.of(text, reading.options().withCharset("UTF-8")));
    } finally {
      TemporaryFolders.delete(folder);
    }
  }
}
