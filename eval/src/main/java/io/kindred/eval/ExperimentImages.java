package io.kindred.eval.kan;

import io.kindred.embedders.zoo.Images;
import io.kindred.eval.Experiment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The images of an experiment, and the name under which its tables credit them. */
record KanImages(String name, Images images) {
  /** Where Debian's dataset-fashion-mnist puts its files. */
  private static final Path PACKAGED = Path.of("/usr/share/datasets/fashion-mnist");

  /** Fashion-MNIST from the data folder or from Debian's package; else, or if quick, generated. */
  static KanImages load(Experiment.Settings settings, int side) {
    return Stream.of(settings.data().resolve("fashion-mnist"), PACKAGED)
        .filter(folder -> !settings.quick() && Files.isDirectory(folder))
        .findFirst()
        .map(folder -> settings.recorded("Fashion-MNIST", folder))
        .map(folder -> new KanImages("Fashion-MNIST", Images.read(folder, side)))
        .orElseGet(() -> new KanImages("generated images", Images.generate(side, settings.seed())));
  }
}
