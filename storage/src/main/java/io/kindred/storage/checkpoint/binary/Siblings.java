package io.kindred.storage.checkpoint.binary;

import static java.util.Objects.requireNonNull;

import io.kindred.storage.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Finds the files that a checkpoint names, without leaving its folder. */
public final class Siblings {
  private Siblings() {}

  /**
   * The path of a file that {@code owner} refers to; the file need not exist. A link must end in
   * the owner's folder too, or beside the owner's own target if that is a link, as in the Hugging
   * Face cache.
   */
  public static Path resolve(Path owner, String name) {
    String place = owner.toString();
    try {
      Path relative = owner.getFileSystem().getPath(name);
      // Either separator counts, whatever system wrote the file.
      String slashed = "/" + name.replace('\\', '/') + "/";
      if (slashed.startsWith("//") || slashed.contains("/../") || relative.getRoot() != null) {
        throw new InputException(place, "refers to '" + name + "', which is outside its folder");
      }
      Path sibling = owner.resolveSibling(relative.normalize());
      if (Files.exists(sibling) && !staysNear(owner, sibling.toRealPath())) {
        throw new InputException(
            place, "refers to '" + name + "', a link that leads outside its folder");
      }
      return sibling;
    } catch (IOException | InvalidPathException e) {
      throw new InputException(place, "refers to '" + name + "', which is no usable path", e);
    }
  }

  /** The same for a file that must be there. */
  public static Path existing(Path owner, String name) {
    Path sibling = resolve(owner, name);
    if (!Files.isRegularFile(sibling)) {
      throw new InputException(owner.toString(), "needs the file '" + name + "', which is missing");
    }
    return sibling;
  }

  /** Those of the named files that exist and may be read. */
  public static List<Path> present(Path owner, Collection<String> names) {
    List<Path> files = new ArrayList<>();
    for (String name : new LinkedHashSet<>(names)) {
      try {
        files.add(existing(owner, name));
      } catch (InputException unusable) {
        // Opening the owner reports it.
      }
    }
    return files;
  }

  /** The files of a folder beside the owner, as sorted names that start with the folder's. */
  public static List<String> namesIn(Path owner, String folder) {
    try (Stream<Path> files = Files.list(resolve(owner, folder))) {
      return files
          .filter(Files::isRegularFile)
          .map(file -> folder + "/" + file.getFileName())
          .sorted()
          .toList();
    } catch (IOException | UncheckedIOException absent) {
      return List.of();
    }
  }

  private static boolean staysNear(Path owner, Path target) throws IOException {
    Path folder = requireNonNull(owner.toAbsolutePath().getParent()).toRealPath();
    return target.startsWith(folder)
        || Objects.equals(target.getParent(), owner.toRealPath().getParent());
  }
}
