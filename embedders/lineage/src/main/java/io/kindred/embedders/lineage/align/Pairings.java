package io.kindred.embedders.lineage.align;

import io.kindred.embedders.lineage.sketch.KeptNeurons;
import io.kindred.embedders.lineage.sketch.SampledLayer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Lists the candidate's layers that a layer of the query could stem from, likeliest first. */
final class Pairings {
  /** Pruning or widening is followed up to this factor on a side. */
  private static final int MAX_RESIZE = 4;

  private Pairings() {}

  private record Option(Pair pair, double resize, boolean namesake, double distance) {}

  static List<Pair> of(OrientedLayer query, List<OrientedLayer> candidates) {
    List<Option> options = new ArrayList<>();
    SampledLayer.Origin origin = query.layer().origin();
    for (OrientedLayer stored : candidates) {
      if (stored.layer().origin().taps() != origin.taps()) {
        continue;
      }
      int taps = Math.min(query.taps(), stored.taps());
      for (OrientedLayer candidate : List.of(stored, stored.transpose())) {
        Pair pair = new Pair(query.withTaps(taps), candidate.withTaps(taps));
        double rows = Math.log((double) query.rows().length() / candidate.rows().length());
        double columns = Math.log((double) query.columns().length() / candidate.columns().length());
        double most = Math.max(Math.abs(rows), Math.abs(columns));
        if (rows * columns >= 0 && most <= Math.log(MAX_RESIZE) + 1e-9) {
          boolean namesake =
              !candidate.transposed() && stored.layer().origin().name().equals(origin.name());
          double distance =
              distance(query.rows(), candidate.rows())
                  + distance(query.columns(), candidate.columns());
          options.add(new Option(pair, Math.abs(rows + columns), namesake, distance));
        }
      }
    }
    options.sort(
        Comparator.comparing((Option option) -> !option.namesake())
            .thenComparingDouble(Option::resize)
            .thenComparingDouble(Option::distance));
    return options.stream().map(Option::pair).toList();
  }

  /** Compares the means and spreads of the signatures, which no disguise changes. */
  private static double distance(KeptNeurons query, KeptNeurons candidate) {
    double distance = 0;
    for (int wave = 0; wave < 2; wave++) {
      double[] ours = meanAndSpread(query, wave);
      double[] theirs = meanAndSpread(candidate, wave);
      distance += Math.abs(ours[0] - theirs[0]) + Math.abs(ours[1] - theirs[1]);
    }
    return distance;
  }

  private static double[] meanAndSpread(KeptNeurons side, int wave) {
    double sum = 0;
    double squares = 0;
    int count = 0;
    for (int i = 0; i < side.count(); i++) {
      if (side.has(i, KeptNeurons.KEYED)) {
        double value = side.signature(i, wave);
        sum += value;
        squares += value * value;
        count++;
      }
    }
    double mean = sum / Math.max(1, count);
    return new double[] {mean, Math.sqrt(Math.max(0, squares / Math.max(1, count) - mean * mean))};
  }
}
