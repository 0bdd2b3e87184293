package io.kindred.embedders.lineage.code;

import io.kindred.embedders.lineage.matrix.Matrices;
import io.kindred.embedders.lineage.trace.Angles;
import io.kindred.embedders.lineage.trace.Inventory;
import io.kindred.embedders.lineage.trace.Trace;
import io.kindred.storage.SplitMix64;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Views of every matrix of a model, which find the kin whose sampled layers differ. */
public final class TraceViews {
  private static final int FEATURES = 1024;
  private static final int PEAKS = 64;
  private static final long FOLD_STREAM = 0x666F6C6473L;
  private static final long ANGLE_STREAM = 0x616E676C65L;

  /** The features that each value is added to. */
  private static final int SPREAD = 8;

  private TraceViews() {}

  public static List<RandomFeatures> of(Inventory model) {
    List<Trace> matrices =
        model.matrices().stream()
            .filter(m -> m.taps() == 1 && Math.min(m.rows(), m.columns()) >= 32)
            .toList();
    if (matrices.isEmpty()) {
      return List.of();
    }
    List<RandomFeatures> views = new ArrayList<>();
    // A deeper relative may have the next shorter period.
    int period = matrices.get(0).fold().period();
    for (int each = period; each >= Math.max(8, period / 2); each /= 2) {
      views.add(ofFolds(matrices, each));
    }
    views.add(ofAngles(matrices));
    return views;
  }

  /** The sum of all folds and their transposes, which no layout changes. */
  private static RandomFeatures ofFolds(List<Trace> matrices, int period) {
    double[] sum = new double[period * period];
    matrices.forEach(matrix -> Matrices.add(sum, matrix.fold().sums(period, period), 1));
    double[] means = new double[period];
    for (int i = 0; i < sum.length; i++) {
      means[i / period] += sum[i] / period;
      means[i % period] += sum[i] / period;
    }
    double mean = Arrays.stream(means).average().orElseThrow();
    double norm = Math.sqrt(Matrices.dot(sum, sum)) + Double.MIN_NORMAL;
    float[] features = new float[FEATURES];
    for (int r = 1; r < period; r++) {
      for (int c = 0; c < r; c++) {
        double cell = sum[r * period + c] + sum[c * period + r] - means[r] - means[c] + mean;
        scatter(cell / norm, SplitMix64.at(FOLD_STREAM + period, (long) r * period + c), features);
      }
    }
    int freedom = period * (period - 1) / 2;
    return RandomFeatures.of(
        key(FOLD_STREAM + period), freedom, features, Math.min(PEAKS, freedom / 4));
  }

  /** The angles on both sides of all matrices, half of which survive a rotation. */
  private static RandomFeatures ofAngles(List<Trace> matrices) {
    Map<Long, double[]> byLength = new TreeMap<>();
    for (Trace matrix : matrices) {
      add(matrix.rowSide().angles(), matrix.rows(), byLength);
      add(matrix.columnSide().angles(), matrix.columns(), byLength);
    }
    float[] features = new float[FEATURES];
    byLength.forEach(
        (length, sum) -> {
          double norm = Math.sqrt(Matrices.dot(sum, sum));
          for (int i = 0; i < sum.length; i++) {
            scatter(sum[i] / norm, SplitMix64.at(ANGLE_STREAM + length, i), features);
          }
        });
    int freedom =
        Math.min(FEATURES / 2, byLength.values().stream().mapToInt(sum -> sum.length).sum());
    return RandomFeatures.of(key(ANGLE_STREAM), freedom, features, Math.min(PEAKS, freedom / 4));
  }

  private static void add(Angles angles, long length, Map<Long, double[]> byLength) {
    double[] cosines =
        IntStream.range(0, angles.count()).mapToDouble(i -> angles.cosines()[i]).toArray();
    double mean = Arrays.stream(cosines).average().orElse(0);
    Arrays.setAll(cosines, i -> cosines[i] - mean);
    double norm = Math.sqrt(Matrices.dot(cosines, cosines));
    if (norm > 0) {
      Matrices.add(
          byLength.computeIfAbsent(length, any -> new double[cosines.length]), cosines, 1 / norm);
    }
  }

  private static void scatter(double value, long stream, float[] features) {
    for (int i = 0; i < SPREAD; i++) {
      long hash = SplitMix64.at(stream, i);
      features[(int) (hash & (FEATURES - 1))] += (float) (hash < 0 ? -value : value);
    }
  }

  /** Probe views have the bit of 4 set, and the other views' keys are below 4. */
  private static int key(long stream) {
    return ((int) SplitMix64.mix(stream) | 8) & ~4;
  }
}
