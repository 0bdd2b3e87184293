package io.kindred.embedders.kan;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** Rows to run a KAN on, and where they came from. */
public record KanInputs(double[][] rows, Origin origin) {
  private static final int GRID_SAMPLES = 1000;

  /** Where rows can come from, the best first. */
  public enum Origin {
    TABLE,
    CACHE,
    GRID;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** pykan's cache if it lies beside the file, and else samples of the grid. */
  public static KanInputs of(Path file, Kan kan, Random random) {
    return PykanFiles.cachedInputs(file, kan)
        .map(rows -> new KanInputs(rows, Origin.CACHE))
        .orElseGet(() -> sampleGrid(kan, random));
  }

  /** Each input drawn by itself, uniformly from the range of its grid. */
  public static KanInputs sampleGrid(Kan kan, Random random) {
    List<Range> ranges = kan.layer(0).bases().stream().map(SplineBasis::range).toList();
    return new KanInputs(NumberTables.uniform(GRID_SAMPLES, ranges, random), Origin.GRID);
  }
}
