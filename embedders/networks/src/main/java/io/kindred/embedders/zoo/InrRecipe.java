package io.kindred.embedders.zoo;

import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.EncoderOption;
import java.util.List;

/**
 * How the sine networks of {@link InrModels} are made.
 *
 * @param side of the images
 * @param width of each hidden layer
 * @param depth the number of hidden layers
 * @param frequency the sine's factor
 * @param fits how many networks in a row draw the same image
 */
public record InrRecipe(int side, int width, int depth, double frequency, int steps, int fits) {
  /** 2-16-16-1 on 14 by 14 pixels. */
  public static final InrRecipe DEFAULT = new InrRecipe(14, 16, 2, 10, 200, 1);

  private static final EncoderOption<Integer> SIDE =
      EncoderOption.integer(
          "side", DEFAULT.side, new Range(2, 64), "the pixels along each side of an image");
  private static final EncoderOption<Integer> WIDTH =
      EncoderOption.integer(
          "width", DEFAULT.width, new Range(1, 512), "the neurons of each hidden layer");
  private static final EncoderOption<Integer> DEPTH =
      EncoderOption.integer("depth", DEFAULT.depth, new Range(1, 16), "the hidden layers");
  private static final EncoderOption<Integer> FREQUENCY =
      EncoderOption.integer(
          "frequency", (int) DEFAULT.frequency, new Range(1, 100), "the factor inside the sines");
  private static final EncoderOption<Integer> STEPS =
      EncoderOption.integer(
          "steps", DEFAULT.steps, new Range(0, 100_000), "the training steps of each network");
  private static final EncoderOption<Integer> FITS =
      EncoderOption.integer(
          "fits", DEFAULT.fits, new Range(1, 1000), "the networks for each image");

  static final List<EncoderOption<?>> OPTIONS = List.of(SIDE, WIDTH, DEPTH, FREQUENCY, STEPS, FITS);

  static InrRecipe of(ZooSettings settings) {
    return new InrRecipe(
        settings.get(SIDE),
        settings.get(WIDTH),
        settings.get(DEPTH),
        settings.get(FREQUENCY),
        settings.get(STEPS),
        settings.get(FITS));
  }

  public InrRecipe withSide(int pixels) {
    return new InrRecipe(pixels, width, depth, frequency, steps, fits);
  }

  public InrRecipe withWidth(int neurons) {
    return new InrRecipe(side, neurons, depth, frequency, steps, fits);
  }

  public InrRecipe withSteps(int count) {
    return new InrRecipe(side, width, depth, frequency, count, fits);
  }

  public InrRecipe withFits(int count) {
    return new InrRecipe(side, width, depth, frequency, steps, count);
  }

  /** The number of the image that a member draws. */
  public int imageOf(int member) {
    return member / fits;
  }
}
