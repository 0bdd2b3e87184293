package io.kindred.eval.experiment;

import io.kindred.eval.report.Journal;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.InputException;
import io.kindred.storage.Progress;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.nio.file.Files;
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
   * @param journal takes what the report must say of the run, and keeps its finished steps
   */
  record Settings(
      Path data, Path scratch, long seed, boolean quick, Progress progress, Journal journal) {
    /** For a run that will not be resumed. */
    public Settings(Path data, Path scratch, long seed, boolean quick, Progress progress) {
      this(data, scratch, seed, quick, progress, new Journal(null));
    }

    /** A file or folder below {@link #data}, whose hash goes into the report. */
    public Path dataSet(String name) {
      Path path = data.resolve(name);
      if (!Files.exists(path)) {
        throw new InputException(
            path.toString(), "no such data set; name the folder of data sets with --data");
      }
      return recorded(name, path);
    }

    /** Puts the hash of data from anywhere into the report. */
    public Path recorded(String name, Path path) {
      try {
        journal.recordData(name, path);
      } catch (IOException e) {
        throw Source.of(path).failure(e);
      }
      return path;
    }
  }

  String name();

  /** One line on what is measured. */
  String description();

  List<ResultTable> run(Settings settings) throws IOException;
}
