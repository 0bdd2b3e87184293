package io.kindred.embedders.graph;

import io.kindred.embedders.EncoderFile;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.NodeFeatures;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Brings node features, which files give in any unit, to mean 0 and variance 1. A column of zeros
 * and ones stays as it is. An encoder file has the arrays {@code feature-means} and {@code
 * feature-factors}, unless nothing is scaled.
 */
public final class FeatureScale {
  public static final FeatureScale NONE = new FeatureScale(new float[0], new float[0]);

  private static final String MARK = "scales-features";

  private final float[] means;
  private final float[] factors;

  private FeatureScale(float[] means, float[] factors) {
    this.means = means;
    this.factors = factors;
  }

  /** Fits those of the graphs whose nodes have so many features. */
  public static FeatureScale fit(List<Graph> graphs, int width) {
    List<float[]> tables =
        graphs.stream().filter(g -> NodeFeatures.width(g) == width).map(NodeFeatures::of).toList();
    if (width == 0 || tables.isEmpty()) {
      return NONE;
    }
    float[] means = new float[width];
    float[] factors = new float[width];
    for (int column = 0; column < width; column++) {
      double[] values = column(tables, column, width);
      double mean = Arrays.stream(values).average().orElse(0);
      double variance = Arrays.stream(values).map(v -> (v - mean) * (v - mean)).average().orElse(0);
      boolean binary = Arrays.stream(values).allMatch(v -> v == 0 || v == 1);
      means[column] = binary ? 0 : (float) mean;
      factors[column] =
          binary || variance < Float.MIN_NORMAL ? 1 : (float) (1 / Math.sqrt(variance));
    }
    return new FeatureScale(means, factors);
  }

  private static double[] column(List<float[]> tables, int column, int width) {
    return tables.stream()
        .flatMapToDouble(
            rows ->
                IntStream.range(0, rows.length / width)
                    .mapToDouble(row -> rows[row * width + column]))
        .toArray();
  }

  float[] apply(float[] rows) {
    if (means.length == 0) {
      return rows;
    }
    float[] scaled = new float[rows.length];
    for (int i = 0; i < rows.length; i++) {
      scaled[i] = (rows[i] - means[i % means.length]) * factors[i % means.length];
    }
    return scaled;
  }

  void write(EncoderFile.Builder file) {
    if (means.length > 0) {
      file.setting(MARK, true).array("feature-means", means).array("feature-factors", factors);
    }
  }

  static FeatureScale read(EncoderFile file, int width) {
    return file.settings().asMap().containsKey(MARK)
        ? new FeatureScale(
            file.values("feature-means", width), file.values("feature-factors", width))
        : NONE;
  }
}
