package io.kindred.embedders.zoo;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.graph.Options;
import io.kindred.storage.KindredException;
import io.kindred.storage.Progress;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * What to build.
 *
 * @param out a new or empty folder
 * @param images a folder of IDX files, such as Fashion-MNIST's; without one, images are generated
 * @param options the zoo's own settings, from {@code --set key=value}
 */
public record ZooSettings(
    Path out,
    int count,
    long seed,
    Optional<Path> images,
    Progress progress,
    Map<String, String> options) {
  public ZooSettings {
    if (count < 1) {
      throw new KindredException("a zoo needs at least one model, not " + count);
    }
  }

  /** With the zoo's own defaults. */
  public ZooSettings(Path out, int count, long seed, Optional<Path> images, Progress progress) {
    this(out, count, seed, images, progress, Map.of());
  }

  /**
   * Refuses the options that the zoo lacks, and wrong values.
   *
   * @throws KindredException naming the first
   */
  public void requireFit(Zoo zoo) {
    Options.of("zoo " + zoo.name(), zoo.options(), parser());
  }

  <T> T get(EncoderOption<T> option) {
    return option.valueIn(parser());
  }

  private TrainingSettings parser() {
    return new TrainingSettings(OptionalInt.empty(), seed, "simd", 1, options, progress);
  }

  /** The images to train on, {@code side} pixels square. */
  public Images loadImages(int side) {
    return images
        .map(folder -> Images.read(folder, side))
        .orElseGet(() -> Images.generate(side, seed));
  }
}
