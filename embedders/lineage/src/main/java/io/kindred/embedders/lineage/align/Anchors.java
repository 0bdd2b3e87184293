package io.kindred.embedders.lineage.align;

import io.kindred.embedders.lineage.sketch.KeptNeurons;
import io.kindred.embedders.lineage.sketch.SampledLayer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Guesses which sides face the outside world: inputs, tokens and classes, which no disguise can
 * permute. A hidden width occurs in at least two layers, so the rarest lengths are the likeliest.
 */
public final class Anchors {
  private static final int FEWEST_HIDDEN_CHANNELS = 5;

  private Anchors() {}

  /** Both orientations of every layer, those whose columns are likeliest to be fixed first. */
  public static List<OrientedLayer> byPromise(List<SampledLayer> layers) {
    Map<Long, Integer> uses = new HashMap<>();
    List<OrientedLayer> grids = new ArrayList<>();
    for (SampledLayer layer : layers) {
      OrientedLayer grid = OrientedLayer.of(layer);
      grids.addAll(List.of(grid, grid.transpose()));
    }
    grids.forEach(grid -> uses.merge(grid.columns().length(), 1, Integer::sum));
    countFlattenings(grids, uses);
    grids.sort(
        Comparator.comparing((OrientedLayer grid) -> uses.getOrDefault(grid.columns().length(), 0))
            .thenComparingLong(grid -> -grid.layer().size())
            .thenComparingLong(grid -> grid.columns().length())
            .thenComparingDouble(grid -> meanSignature(grid.rows())));
    return grids;
  }

  /** The last convolution's channels and the dense inputs made of them are one hidden side. */
  private static void countFlattenings(List<OrientedLayer> grids, Map<Long, Integer> uses) {
    List<OrientedLayer> lone =
        grids.stream().filter(grid -> uses.getOrDefault(grid.columns().length(), 0) == 1).toList();
    for (OrientedLayer kernel : lone) {
      long channels = kernel.columns().length();
      for (OrientedLayer dense : lone) {
        long inputs = dense.columns().length();
        boolean flattens = kernel.layer().origin().taps() > 1 && dense.layer().origin().taps() == 1;
        if (flattens && channels >= FEWEST_HIDDEN_CHANNELS && inputs % channels == 0) {
          uses.put(channels, 2);
          uses.put(inputs, 2);
        }
      }
    }
  }

  static List<SampledLayer> layersByPromise(List<SampledLayer> layers) {
    return byPromise(layers).stream().map(OrientedLayer::layer).distinct().toList();
  }

  /** Breaks ties by the values, since names and order may differ between kin. */
  private static double meanSignature(KeptNeurons side) {
    return Arrays.stream(side.withRole(KeptNeurons.KEYED))
        .mapToDouble(i -> side.signature(i, 0))
        .average()
        .orElse(0);
  }
}
