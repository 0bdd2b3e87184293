package io.kindred.embedders.zoo;

import io.kindred.embedders.kan.Examples;
import io.kindred.embedders.kan.Loss;
import io.kindred.embedders.kan.NumberTables;
import io.kindred.embedders.kan.Range;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The three kinds of zoo in the WS-KAN paper. Each trains the member of a number, on any thread.
 */
public final class KanModels {
  /** The side of the images that classifiers take. */
  public static final int CLASSIFIER_SIDE = 7;

  /** The side of the images that INRs reproduce. */
  public static final int INR_SIDE = 14;

  private static final int TRAINING_IMAGES = 10_000;
  private static final int MEASURED_IMAGES = 1000;
  private static final int SINE_POINTS = 2048;
  private static final Range FREQUENCIES = new Range(0.5, 10);

  private KanModels() {}

  /** The first {@code limit} images, with their pixels stretched over the grid range [-1, 1]. */
  public static Examples examples(Images images, int limit) {
    Images first = images.select(IntStream.range(0, Math.min(limit, images.count())).toArray());
    double[] pixels =
        Arrays.stream(NumberTables.doubles(first.pixels())).map(Range.UNIT::at).toArray();
    return Examples.classified(
        NumberTables.split(pixels, first.width()), first.labels(), first.classCount());
  }

  /** The held-out images on which classifiers are measured. */
  public static Examples measured(Images images) {
    return examples(images.heldOut(), MEASURED_IMAGES);
  }

  /**
   * Image classifiers, each with a random share of its training labels shuffled. The labels are
   * that share, {@code noise}, and the {@code accuracy} on held-out images.
   */
  public static IntFunction<KanMember> classifiers(Images images, KanRecipe recipe, long seed) {
    Examples clean = examples(images.training(), TRAINING_IMAGES);
    Examples test = measured(images);
    return number -> {
      Random random = Descent.memberRandom(seed, number);
      double noise = random.nextInt(1001) / 1000.0;
      double[][] targets = clean.targets().clone();
      int[] noisy =
          Arrays.copyOf(NumberTables.shuffled(clean.size(), random), (int) (noise * clean.size()));
      for (int i = 0; i < noisy.length; i++) {
        targets[noisy[i]] = clean.targets()[noisy[(i + 1) % noisy.length]];
      }
      return recipe.train(
          new Examples(clean.inputs(), targets, clean.loss()),
          random,
          kan -> Map.of("noise", noise, "accuracy", test.accuracy(kan.apply(test.inputs()))));
    };
  }

  /**
   * KANs from a pixel's place to its brightness, one for each image, labelled with its {@code
   * class}.
   */
  public static IntFunction<KanMember> imageInrs(Images images, KanRecipe recipe, long seed) {
    int side = images.side();
    double[] axis = Range.UNIT.points(side);
    double[][] places = new double[images.width()][];
    Arrays.setAll(places, at -> new double[] {axis[at / side], axis[at % side]});
    int[] order = NumberTables.shuffled(images.count(), new Random(seed));
    return number -> {
      Images image = images.select(new int[] {order[number % order.length]});
      Examples pixels =
          new Examples(
              places, NumberTables.split(NumberTables.doubles(image.pixels()), 1), Loss.SQUARED);
      return recipe.train(
          pixels,
          Descent.memberRandom(seed, number),
          kan -> Map.of("class", Images.className(image.labels()[0])));
    };
  }

  /** KANs of the wave {@code sin(w1 * x + w2 * y)}, labelled with its two frequencies. */
  public static IntFunction<KanMember> sineInrs(KanRecipe recipe, long seed) {
    return number -> {
      Random random = Descent.memberRandom(seed, number);
      double w1 = FREQUENCIES.at(random.nextDouble());
      double w2 = FREQUENCIES.at(random.nextDouble());
      double[][] points =
          NumberTables.uniform(SINE_POINTS, List.of(Range.UNIT, Range.UNIT), random);
      double[] wave =
          Arrays.stream(points).mapToDouble(p -> Math.sin(w1 * p[0] + w2 * p[1])).toArray();
      return recipe.train(
          new Examples(points, NumberTables.split(wave, 1), Loss.SQUARED),
          random,
          kan -> Map.of("w1", w1, "w2", w2));
    };
  }
}
