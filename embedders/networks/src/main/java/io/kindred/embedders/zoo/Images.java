package io.kindred.embedders.zoo;

import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Square grey images, each of a class numbered from 0.
 *
 * @param pixels image by image and row by row, from 0 to 1
 */
public record Images(int side, float[] pixels, int[] labels, int classCount) {
  /**
   * Reads the IDX pair {@code *images-idx3*} and {@code *labels-idx1*} in a folder, gzipped or not,
   * and averages it down to this side. Of several pairs it takes the one named {@code train}.
   *
   * @throws InputException if there is no such pair, or it is damaged
   */
  public static Images read(Path folder, int side) {
    return IdxFiles.read(folder, side);
  }

  /** Ten classes of noisy, shifting patterns: a task for when there are no image files. */
  public static Images generate(int side, long seed) {
    return GeneratedImages.draw(side, seed);
  }

  /** The name that labels give a class. A bare number would be learned as a quantity. */
  public static String className(int label) {
    return "class" + label;
  }

  public int count() {
    return labels.length;
  }

  /** The number of pixels in an image. */
  public int width() {
    return side * side;
  }

  /** The numbers of the images whose class passes a test. */
  public int[] having(IntPredicate label) {
    return IntStream.range(0, count()).filter(image -> label.test(labels[image])).toArray();
  }

  /** The given images, in that order. */
  public Images select(int[] images) {
    float[] chosen = new float[images.length * width()];
    for (int i = 0; i < images.length; i++) {
      System.arraycopy(pixels, images[i] * width(), chosen, i * width(), width());
    }
    return new Images(
        side, chosen, Arrays.stream(images).map(i -> labels[i]).toArray(), classCount);
  }

  /** Draws from a pool of image numbers, with replacement. */
  public Images sample(int[] pool, int size, Random random) {
    return select(IntStream.range(0, size).map(i -> pool[random.nextInt(pool.length)]).toArray());
  }

  /** The first five sixths, to train on. */
  public Images training() {
    return select(IntStream.range(0, count() - count() / 6).toArray());
  }

  /** The last sixth, to measure on. */
  public Images heldOut() {
    return select(IntStream.range(count() - count() / 6, count()).toArray());
  }

  /** The pixels as {@code [count, width]}. */
  public Tensor on(Tape tape) {
    return tape.constant(pixels, count(), width());
  }

  /**
   * The share of the images whose class has the largest of their {@code [count, classes]} logits.
   */
  public double accuracy(float[] logits) {
    int right = 0;
    for (int image = 0; image < count(); image++) {
      int from = image * classCount;
      int best = 0;
      for (int label = 1; label < classCount; label++) {
        best = logits[from + label] > logits[from + best] ? label : best;
      }
      right += best == labels[image] ? 1 : 0;
    }
    return (double) right / count();
  }
}
