package io.kindred.embedders.zoo;

import io.kindred.storage.KindredException;
import io.kindred.storage.Progress;
import java.nio.file.Path;
import java.util.Optional;

/**
 * What to build.
 *
 * @param out a new or empty folder
 * @param images a folder of IDX files, such as Fashion-MNIST's; without one, images are generated
 */
public record ZooSettings(
    Path out, int count, long seed, Optional<Path> images, Progress progress) {
  public ZooSettings {
    if (count < 1) {
      throw new KindredException("a zoo needs at least one model, not " + count);
    }
  }

  /** The images to train on, {@code side} pixels square. */
  public Images loadImages(int side) {
    return images
        .map(folder -> Images.read(folder, side))
        .orElseGet(() -> Images.generate(side, seed));
  }
}
