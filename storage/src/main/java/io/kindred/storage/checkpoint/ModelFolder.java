package io.kindred.storage.checkpoint;

import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.binary.Bytes;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Finds the model among the files of one folder. */
final class ModelFolder {

  private ModelFolder() {}

  static Path onlyModel(Path folder) {
    List<Path> models = models(folder);
    if (models.isEmpty()) {
      String advice =
          hasSubfolders(folder) ? " of its own; name one model's file or folder below it" : "";
      throw new InputException(folder.toString(), "the folder holds no checkpoint" + advice);
    }
    if (models.size() > 1) {
      throw new InputException(
          folder.toString(),
          "the folder holds %d checkpoints, such as %s and %s; name one of them"
              .formatted(models.size(), models.get(0).getFileName(), models.get(1).getFileName()));
    }
    return models.get(0);
  }

  private static boolean hasSubfolders(Path folder) {
    File[] subfolders = folder.toFile().listFiles(File::isDirectory);
    return subfolders != null && subfolders.length > 0;
  }

  static List<Path> models(Path folder) {
    List<Path> candidates;
    try (Stream<Path> files = Files.list(revision(folder))) {
      candidates =
          files
              .filter(Files::isRegularFile)
              .filter(file -> !StandardNames.isTrainingState(name(file)))
              .filter(CheckpointFiles::recognises)
              .sorted()
              .toList();
    } catch (IOException | UncheckedIOException e) {
      throw new InputException(folder.toString(), "the folder cannot be listed", e);
    }
    Set<Path> companions = new HashSet<>();
    candidates.forEach(file -> companions.addAll(CheckpointFiles.companions(file)));
    List<Path> models = candidates.stream().filter(file -> !companions.contains(file)).toList();
    if (models.size() > 1 && !models.stream().allMatch(CheckpointFiles::isLastResort)) {
      models = models.stream().filter(file -> !CheckpointFiles.isLastResort(file)).toList();
    }
    return withoutAlternatives(models);
  }

  /** One model that is saved in several formats counts once, and so does a pipeline. */
  private static List<Path> withoutAlternatives(List<Path> models) {
    String best =
        StandardNames.preferred(models.stream().map(ModelFolder::name).toList()).orElse(null);
    if (best == null) {
      return models;
    }
    Predicate<String> repeats =
        name ->
            StandardNames.hasSubfolders(best)
                || (StandardNames.isAlternative(name)
                    && StandardNames.isAdapter(name) == StandardNames.isAdapter(best));
    return models.stream()
        .filter(file -> name(file).equals(best) || !repeats.test(name(file)))
        .toList();
  }

  /** A repository in the Hugging Face cache stands for its main revision, or for its only one. */
  private static Path revision(Path folder) throws IOException {
    Path snapshots = folder.resolve("snapshots");
    if (!name(folder.toAbsolutePath().normalize()).startsWith("models--")
        || !Files.isDirectory(snapshots)) {
      return folder;
    }
    Path main = folder.resolve("refs/main");
    String wanted = Files.isRegularFile(main) ? Bytes.of(main).head(256).strip() : "";
    try (Stream<Path> listing = Files.list(snapshots)) {
      List<Path> revisions = listing.filter(Files::isDirectory).toList();
      return revisions.stream()
          .filter(revision -> revisions.size() == 1 || name(revision).equals(wanted))
          .findFirst()
          .orElse(folder);
    }
  }

  private static String name(Path file) {
    return String.valueOf(file.getFileName());
  }
}
