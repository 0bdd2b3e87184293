package io.kindred.embedders.zoo;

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

  static final List<String> OPTIONS =
      List.of("side", "width", "depth", "frequency", "steps", "fits");

  static InrRecipe of(ZooSettings settings) {
    return new InrRecipe(
        settings.intOption("side", DEFAULT.side, 2, 64),
        settings.intOption("width", DEFAULT.width, 1, 512),
        settings.intOption("depth", DEFAULT.depth, 1, 16),
        settings.intOption("frequency", (int) DEFAULT.frequency, 1, 100),
        settings.intOption("steps", DEFAULT.steps, 0, 100_000),
        settings.intOption("fits", DEFAULT.fits, 1, 1000));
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
