package io.kindred.embedders.lineage.align;

import io.kindred.embedders.lineage.sketch.Precision;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Reads from an alignment what was done to the layer. */
final class Changes {
  private Changes() {}

  static Set<Change> of(Alignment alignment) {
    Pair pair = alignment.pair();
    Precision ours = pair.query().layer().origin().precision();
    Precision theirs = pair.candidate().layer().origin().precision();
    Map<Change, Boolean> found = new EnumMap<>(Change.class);
    found.put(Change.TRANSPOSED, pair.query().transposed() != pair.candidate().transposed());
    found.put(Change.PERMUTED, alignment.permuted());
    found.put(Change.RESCALED, rescaled(alignment));
    found.put(Change.FLIPPED, alignment.flipped());
    found.put(Change.PRUNED, pruned(alignment, ours, theirs));
    found.put(Change.RESIZED, !pair.sameShape());
    found.put(Change.ROUNDED, ours != theirs);
    found.values().removeIf(present -> !present);
    return found.keySet();
  }

  private static boolean pruned(Alignment alignment, Precision ours, Precision theirs) {
    if (ours.quantised() || theirs.quantised()) {
      // Coarse rounding makes zeros of its own.
      return false;
    }
    Pair pair = alignment.pair();
    boolean emptied =
        pair.query().rows().live() != pair.candidate().rows().live()
            || pair.query().columns().live() != pair.candidate().columns().live();
    int zeros = zeros(alignment.query()) - zeros(alignment.candidate());
    return (ours == theirs && pair.sameShape() && emptied)
        || Math.abs(zeros) > 4 + 0.08 * alignment.cells();
  }

  private static int zeros(float[][] block) {
    int zeros = 0;
    for (float[] row : block) {
      for (float value : row) {
        zeros += value == 0 ? 1 : 0;
      }
    }
    return zeros;
  }

  /** Whether the scales differ by more than training that moved the weights this far explains. */
  private static boolean rescaled(Alignment alignment) {
    double[] rows = logRatios(alignment.pair(), alignment.rows());
    double[] columns = logRatios(alignment.pair().transpose(), alignment.columns());
    double meanSquare = meanSquare(rows) + meanSquare(columns) + 2 * mean(rows) * mean(columns);
    double drift = Math.sqrt(Math.max(0, 1 - alignment.cosine() * alignment.cosine()));
    return Math.sqrt(Math.max(0, meanSquare)) > 0.01 + drift;
  }

  private static double[] logRatios(Pair pair, NeuronPairs rows) {
    float[] ours = pair.query().rows().scales();
    float[] theirs = pair.candidate().rows().scales();
    return IntStream.range(0, rows.size())
        .mapToDouble(i -> Math.log((double) ours[rows.query()[i]] / theirs[rows.candidate()[i]]))
        .toArray();
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).average().orElse(0);
  }

  private static double meanSquare(double[] values) {
    return Arrays.stream(values).map(value -> value * value).average().orElse(0);
  }
}
