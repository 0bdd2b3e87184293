package io.kindred.embedders.zoo;

import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.LabelledNetwork;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Shape;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.nn.Schedule;
import io.kindred.storage.Metadata;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/**
 * Sine networks (Sitzmann et al., "Implicit Neural Representations with Periodic Activation
 * Functions") that each map a pixel's row and column to its brightness in one image. Each starts
 * from its own seed. The labels are the image's {@code class}, and the image as the {@code run}.
 */
public final class InrModels {
  /** Adam's rate, times the frequency factor. */
  private static final double RATE = 0.1;

  private final Images images;
  private final InrRecipe recipe;
  private final long seed;

  public InrModels(Images images, InrRecipe recipe, long seed) {
    this.images = images;
    this.recipe = recipe;
    this.seed = seed;
  }

  /** Each pixel's row and column, from -1 to 1: {@code [side * side, 2]}. */
  public static Weights coordinates(int side) {
    return Weights.generate(
        i -> 2.0 * (i % 2 == 0 ? i / 2 / side : i / 2 % side) / (side - 1) - 1, side * side, 2);
  }

  public LabelledNetwork member(int number) {
    int image = recipe.imageOf(number) % images.count();
    Metadata labels =
        Metadata.of(
            new TreeMap<>(
                Map.of(
                    "class",
                    Images.className(images.labels()[image]),
                    LabelledNetwork.RUN,
                    "image" + image)));
    return new LabelledNetwork(
        fit(image, Descent.memberRandom(seed, number)).withSource("model " + number), labels);
  }

  /** A network for one of the images. */
  public NeuralNetwork fit(int image, Random random) {
    SineFit fit =
        new SineFit(
            initial(random), coordinates(images.side()), images.select(new int[] {image}).pixels());
    Schedule rate = Schedule.cosine(RATE / recipe.frequency(), recipe.steps());
    for (int step = 0; step < recipe.steps(); step++) {
      fit.step(rate.rate(step));
    }
    return fit.network();
  }

  private NeuralNetwork initial(Random random) {
    Activation sine = Activation.sine(recipe.frequency());
    NetworkBuilder builder =
        new NetworkBuilder(Shape.of(2), random).gain(Math.sqrt(0.5)).dense(recipe.width(), sine);
    builder.gain(Math.sqrt(6) / recipe.frequency());
    for (int layer = 1; layer < recipe.depth(); layer++) {
      builder.dense(recipe.width(), sine);
    }
    return builder.dense(1, Activation.IDENTITY).build();
  }
}
