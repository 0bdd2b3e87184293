package io.kindred.index.input;

import io.kindred.embedders.lineage.EarlierSketch;
import io.kindred.storage.InputException;
import io.kindred.storage.TemporaryFolders;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.checkpoint.EarlierReading;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import org.apache.lucene.util.IOUtils;

/** Opens checkpoints from any source. Their readers map files, so other bytes go through one. */
public final class Uploads {
  private Uploads() {}

  public static boolean isCheckpoint(Source source) {
    return withFile(source, CheckpointFiles::recognises);
  }

  /** Opens the checkpoint for the length of one call. */
  public static <T> T withCheckpoint(Source source, Function<Checkpoint, T> use) {
    return withFile(
        source,
        file -> {
          try (Checkpoint checkpoint = CheckpointFiles.open(file)) {
            return use.apply(checkpoint);
          }
        });
  }

  /** Sketches it as release 0.1.0 did, if that read it differently. */
  public static Optional<EarlierSketch> earlierSketch(Source source) {
    return withFile(source, file -> EarlierReading.ifDifferent(file, EarlierSketch::of));
  }

  private static <T> T withFile(Source source, Function<Path, T> use) {
    if (source.path().isPresent()) {
      return use.apply(source.path().get());
    }
    try {
      // A folder of its own, so that no reader finds another upload beside this one.
      Path folder = TemporaryFolders.create();
      Path file = folder.resolve("upload");
      try {
        source.copyTo(file);
        return use.apply(file);
      } catch (InputException e) {
        throw new InputException(
            e.place().replace(file.toString(), source.name()),
            e.reason().replace(folder.toString(), "the upload"),
            e);
      } finally {
        IOUtils.closeWhileHandlingException(() -> TemporaryFolders.delete(folder));
      }
    } catch (IOException e) {
      throw source.failure(e);
    }
  }
}
