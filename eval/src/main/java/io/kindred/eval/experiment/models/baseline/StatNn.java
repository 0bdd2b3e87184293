package io.kindred.eval.experiment.models.baseline;

import io.kindred.embedders.network.Weights;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * StatNN, of "Predicting Neural Network Accuracy from Weights": an MLP on a few statistics of each
 * tensor. It takes mixed architectures, and cannot see how neurons are wired.
 */
public final class StatNn extends VectorType {
  /** The length of {@link #statistics}. */
  public static final int STATISTICS = 7;

  public StatNn() {
    super("StatNN");
  }

  /** The mean, the variance, and the five quantiles from the least value to the greatest. */
  public static float[] statistics(float[] tensor) {
    float[] values = tensor.clone();
    Arrays.sort(values);
    double mean =
        IntStream.range(0, values.length).mapToDouble(i -> values[i]).sum() / values.length;
    double squares =
        IntStream.range(0, values.length).mapToDouble(i -> Math.pow(values[i] - mean, 2)).sum();
    FloatBuffer statistics = FloatBuffer.allocate(STATISTICS);
    statistics.put((float) mean).put((float) (squares / values.length));
    for (int quarter = 0; quarter <= 4; quarter++) {
      statistics.put(values[(values.length - 1) * quarter / 4]);
    }
    return statistics.array();
  }

  @Override
  float[] features(Weights tensor) {
    return statistics(tensor.toFloats());
  }
}
