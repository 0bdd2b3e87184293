package io.kindred.embedders.zoo;

import io.kindred.embedders.TrainingSettings;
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

  int intOption(String name, int fallback, int min, int max) {
    return parser().intOption(name, fallback, new TrainingSettings.Range(min, max));
  }

  /** One of the choices, by default the first. */
  String choiceOption(String name, String... choices) {
    return parser().choiceOption(name, choices);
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
