package io.kindred.eval.experiment.models.functionals;

import io.kindred.embedders.network.LabelledNetwork;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.zoo.InrModels;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Judges a way to embed INRs by what lies nearest in L1 distance, as the index measures it. */
final class InrSearch {
  /**
   * What a search finds.
   *
   * @param neighbourAccuracy the share of test INRs whose nearest training INR has their class
   * @param medianRank of a test INR among all of those, for a query that is another fit of its
   *     image
   */
  record Figures(double neighbourAccuracy, double medianRank) {}

  private final Population inrs;
  private final List<NeuralNetwork> secondFits;

  InrSearch(Population inrs, InrModels models, long seed) {
    this.inrs = inrs;
    int first = inrs.split().training().size() + inrs.split().validation().size();
    Random random = new Random(seed);
    secondFits =
        IntStream.range(0, inrs.test().size())
            .mapToObj(i -> models.fit(first + i, random))
            .toList();
  }

  Figures measure(Function<NeuralNetwork, float[]> embedder) {
    List<LabelledNetwork> training = inrs.split().training();
    List<float[]> gallery = Population.networks(training).stream().map(embedder).toList();
    List<float[]> test = Population.networks(inrs.test()).stream().map(embedder).toList();
    double[] ranks = new double[test.size()];
    int right = 0;
    for (int i = 0; i < test.size(); i++) {
      List<Double> toGallery = distances(test.get(i), gallery);
      LabelledNetwork nearest = training.get(toGallery.indexOf(Collections.min(toGallery)));
      right +=
          Population.label(nearest, "class").equals(Population.label(inrs.test().get(i), "class"))
              ? 1
              : 0;
      List<Double> toTest = distances(embedder.apply(secondFits.get(i)), test);
      double own = toTest.get(i);
      ranks[i] = toTest.stream().filter(distance -> distance <= own).count();
    }
    Arrays.sort(ranks);
    return new Figures(
        (double) right / test.size(),
        (ranks[(ranks.length - 1) / 2] + ranks[ranks.length / 2]) / 2);
  }

  /** The mean cost of the differences between two vectors. */
  static double meanGap(float[] first, float[] second, DoubleUnaryOperator cost) {
    double sum = 0;
    for (int i = 0; i < first.length; i++) {
      sum += cost.applyAsDouble(first[i] - second[i]);
    }
    return sum / first.length;
  }

  private static List<Double> distances(float[] query, List<float[]> among) {
    return among.stream().map(each -> meanGap(query, each, Math::abs)).toList();
  }
}
