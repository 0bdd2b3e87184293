package io.kindred.embedders.lineage.align;

import io.kindred.embedders.lineage.sketch.Layer;
import io.kindred.embedders.lineage.sketch.Side;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Guesses which sides face the outside world: inputs, tokens and classes, which no disguise can
 * permute. A hidden width occurs in at least two layers, so the rarest lengths are the likeliest.
 */
public final class Anchors {
  private Anchors() {}

  /** Both orientations of every layer, those whose columns are likeliest to be fixed first. */
  public static List<Grid> byPromise(List<Layer> layers) {
    Map<Long, Integer> uses = new HashMap<>();
    List<Grid> grids = new ArrayList<>();
    for (Layer layer : layers) {
      Grid grid = Grid.of(layer);
      grids.addAll(List.of(grid, grid.transpose()));
    }
    grids.forEach(grid -> uses.merge(grid.columns().length(), 1, Integer::sum));
    grids.sort(
        Comparator.comparing((Grid grid) -> uses.getOrDefault(grid.columns().length(), 0))
            .thenComparingLong(grid -> -grid.layer().size())
            .thenComparingLong(grid -> grid.columns().length())
            .thenComparingDouble(grid -> meanSignature(grid.rows())));
    return grids;
  }

  static List<Layer> layersByPromise(List<Layer> layers) {
    Set<Layer> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    return byPromise(layers).stream().map(Grid::layer).filter(seen::add).toList();
  }

  /** Breaks ties by the values, since names and order may differ between kin. */
  private static double meanSignature(Side side) {
    return IntStream.range(0, side.count())
        .filter(i -> side.has(i, Side.KEYED))
        .mapToDouble(i -> side.signature(i, 0))
        .average()
        .orElse(0);
  }
}
