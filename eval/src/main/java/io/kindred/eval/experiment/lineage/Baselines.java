package io.kindred.eval.experiment.lineage;

import io.kindred.embedders.lineage.disguise.Network;
import io.kindred.embedders.lineage.matrix.Matrices;
import io.kindred.embedders.lineage.sketch.Ranking;
import io.kindred.storage.checkpoint.ArrayTensor;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Two common ways to find a model's nearest neighbour, each by a scan of the whole collection. */
final class Baselines {
  private static final double[] QUANTILES = {0, 0.25, 0.5, 0.75, 1};

  private final List<float[]> directions;
  private final List<double[]> statistics;
  private final double[] deviations;

  Baselines(List<Network> models) {
    directions = models.stream().map(Baselines::direction).toList();
    statistics = models.stream().map(Baselines::statistics).toList();
    deviations = new double[statistics.get(0).length];
    Arrays.setAll(
        deviations, i -> deviation(statistics.stream().mapToDouble(row -> row[i]).toArray()));
  }

  /** The model whose raw weights have the highest cosine with the query's. */
  int nearestByCosine(Network query) {
    float[] direction = direction(query);
    return best(model -> Matrices.dot(direction, directions.get(model)));
  }

  /** The model with the nearest mean, deviation and quartiles of each tensor, standardised. */
  int nearestByStatistics(Network query) {
    double[] own = statistics(query);
    return best(
        model -> {
          double[] other = statistics.get(model);
          return -IntStream.range(0, own.length)
              .mapToDouble(i -> Math.pow((own[i] - other[i]) / deviations[i], 2))
              .sum();
        });
  }

  private int best(IntToDoubleFunction closeness) {
    float[] scores = new float[directions.size()];
    for (int model = 0; model < scores.length; model++) {
      scores[model] = (float) closeness.applyAsDouble(model);
    }
    return Ranking.descending(scores)[0];
  }

  private static float[] direction(Network model) {
    return Matrices.normaliseRows(new float[][] {model.flattened()})[0];
  }

  private static double[] statistics(Network model) {
    DoubleStream.Builder figures = DoubleStream.builder();
    for (ArrayTensor tensor : model.tensors()) {
      float[] values = tensor.values();
      double[] sorted =
          IntStream.range(0, values.length).mapToDouble(i -> values[i]).sorted().toArray();
      figures.add(mean(sorted)).add(deviation(sorted));
      Arrays.stream(QUANTILES)
          .forEach(share -> figures.add(sorted[(int) (share * (sorted.length - 1))]));
    }
    return figures.build().toArray();
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).average().orElse(0);
  }

  private static double deviation(double[] values) {
    double mean = mean(values);
    return Math.sqrt(
        mean(Arrays.stream(values).map(value -> (value - mean) * (value - mean)).toArray()));
  }
}
