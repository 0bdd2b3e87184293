package io.kindred.storage.checkpoint;

import io.kindred.storage.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the model among the files of one folder, without looking into its subfolders. */
final class ModelFolder {
  /** What trainers save beside a model, in the same format. */
  private static final Pattern TRAINING_STATE =
      Pattern.compile("(optimizer|scheduler|scaler|training_args|rng_state(_\\d+)?)\\.(pth?|bin)");

  private ModelFolder() {}

  static Path onlyModel(Path folder) {
    List<Path> models = models(folder);
    if (models.isEmpty()) {
      throw new InputException(folder.toString(), "the folder holds no checkpoint");
    }
    if (models.size() > 1) {
      throw new InputException(
          folder.toString(),
          "the folder holds %d checkpoints, such as %s and %s; name one of them"
              .formatted(models.size(), models.get(0).getFileName(), models.get(1).getFileName()));
    }
    return models.get(0);
  }

  static List<Path> models(Path folder) {
    List<Path> candidates;
    try (Stream<Path> files = Files.list(folder)) {
      candidates =
          files
              .filter(Files::isRegularFile)
              .filter(file -> !TRAINING_STATE.matcher(String.valueOf(file.getFileName())).matches())
              .filter(CheckpointFiles::recognises)
              .sorted()
              .toList();
    } catch (IOException | UncheckedIOException e) {
      throw new InputException(folder.toString(), "the folder cannot be listed", e);
    }
    Set<Path> companions = new HashSet<>();
    candidates.forEach(file -> companions.addAll(CheckpointFiles.companions(file)));
    return candidates.stream().filter(file -> !companions.contains(file)).toList();
  }
}
