package io.kindred.embedders.lineage.trace;

import io.kindred.embedders.lineage.sketch.Ranking;
import java.util.Arrays;

/**
 * The largest of some figure of a side's neurons, which no permutation or change of sign alters.
 *
 * @param top their logarithms, from the largest down
 * @param spread the standard deviation of the logarithms of all the neurons' figures
 */
public record Extremes(float[] top, float spread) {
  static final Extremes NONE = new Extremes(new float[0], 0);

  private static final int KEPT = 12;

  /** Figures of zero are passed over. */
  static Extremes of(float[] figures) {
    double[] logs =
        Arrays.stream(Ranking.descending(figures))
            .filter(i -> figures[i] > 0 && Float.isFinite(figures[i]))
            .mapToDouble(i -> StrictMath.log(figures[i]))
            .toArray();
    float[] top = new float[Math.min(KEPT, logs.length)];
    for (int i = 0; i < top.length; i++) {
      top[i] = (float) logs[i];
    }
    double mean = Arrays.stream(logs).average().orElse(0);
    double variance =
        Arrays.stream(logs).map(log -> (log - mean) * (log - mean)).average().orElse(0);
    return new Extremes(top, (float) Math.sqrt(variance));
  }

  /** The root mean square of the differences; infinite unless both have as many. */
  public double distance(Extremes other) {
    if (top.length == 0 || top.length != other.top.length) {
      return Double.POSITIVE_INFINITY;
    }
    double squares = 0;
    for (int i = 0; i < top.length; i++) {
      squares += (top[i] - other.top[i]) * (top[i] - other.top[i]);
    }
    return Math.sqrt(squares / top.length);
  }
}
