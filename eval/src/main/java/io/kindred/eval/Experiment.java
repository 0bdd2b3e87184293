package io.kindred.eval;

import io.kindred.storage.Progress;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A measurement that {@code kindred eval} runs by name. */
public interface Experiment {
  /**
   * How to run.
   *
   * @param data the folder of real data sets
   * @param scratch an empty folder, deleted afterwards
   * @param quick a size that ends in seconds, for tests; its figures mean little
   */
  record Settings(Path data, Path scratch, long seed, boolean quick, Progress progress) {}

  String name();

  /** One line on what is measured. */
  String description();

  List<ResultTable> run(Settings settings) throws IOException;
}
