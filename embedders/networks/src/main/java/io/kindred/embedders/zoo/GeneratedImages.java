package io.kindred.embedders.zoo;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Images whose class is an arrangement of soft spots. Each image moves its spots and adds noise.
 */
final class GeneratedImages {
  private static final int CLASSES = 10;
  private static final int COUNT = 6000;
  private static final int SPOTS = 4;
  private static final double SPOT_RADIUS = 0.16;
  private static final double JITTER = 0.08;
  private static final double NOISE = 0.3;

  private GeneratedImages() {}

  static Images draw(int side, long seed) {
    Random random = new Random(seed);
    double[] centres = random.doubles(CLASSES * SPOTS * 2, 0.15, 0.85).toArray();
    int width = side * side;
    float[] pixels = new float[COUNT * width];
    int[] labels = IntStream.range(0, COUNT).map(image -> image % CLASSES).toArray();
    for (int image = 0; image < COUNT; image++) {
      double[] light = new double[width];
      for (int spot = 0; spot < SPOTS; spot++) {
        int centre = (labels[image] * SPOTS + spot) * 2;
        double[] down = profile(side, centres[centre] + JITTER * random.nextGaussian());
        double[] across = profile(side, centres[centre + 1] + JITTER * random.nextGaussian());
        for (int at = 0; at < width; at++) {
          light[at] += down[at / side] * across[at % side];
        }
      }
      for (int at = 0; at < width; at++) {
        pixels[image * width + at] = (float) Math.min(1, light[at] + NOISE * random.nextDouble());
      }
    }
    return new Images(side, pixels, labels, CLASSES);
  }

  private static double[] profile(int side, double centre) {
    double[] profile = new double[side];
    Arrays.setAll(profile, i -> Math.exp(-Math.pow(((i + 0.5) / side - centre) / SPOT_RADIUS, 2)));
    return profile;
  }
}
