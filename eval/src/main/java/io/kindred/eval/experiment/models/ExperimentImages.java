package io.kindred.eval.experiment.models;

import io.kindred.embedders.zoo.Images;
import io.kindred.eval.experiment.Experiment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** The images of an experiment, and the name under which its tables credit them. */
public record ExperimentImages(String name, Images images) {
  private static final String REAL = "Fashion-MNIST";

  /** Where Debian's dataset-fashion-mnist puts its files. */
  private static final Path PACKAGED = Path.of("/usr/share/datasets/fashion-mnist");

  /** Fashion-MNIST from the data folder or from Debian's package; else, or if quick, generated. */
  public static ExperimentImages load(Experiment.Settings settings, int side) {
    Images images =
        folder(settings)
            .map(folder -> Images.read(settings.recorded(REAL, folder), side))
            .orElseGet(() -> Images.generate(side, settings.seed()));
    return new ExperimentImages(source(settings), images);
  }

  /** The name of what {@link #load} gives. */
  public static String source(Experiment.Settings settings) {
    return folder(settings).isPresent() ? REAL : "generated images";
  }

  private static Optional<Path> folder(Experiment.Settings settings) {
    return Stream.of(settings.data().resolve("fashion-mnist"), PACKAGED)
        .filter(folder -> !settings.quick() && Files.isDirectory(folder))
        .findFirst();
  }
}
