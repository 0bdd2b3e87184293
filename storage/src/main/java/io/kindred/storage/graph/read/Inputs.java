package io.kindred.storage.graph.read;

import io.kindred.storage.InputException;
import io.kindred.storage.graph.read.plain.DataSetFiles;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Turns the paths that a user gives into files, without opening any. */
public final class Inputs {
  private Inputs() {}

  /**
   * The files in order, each folder walked in sorted order without its hidden entries. A TU or OGB
   * data set is one input, whichever of its files is named, and {@code -} is standard input.
   *
   * @throws InputException if a path does not exist or a folder cannot be listed
   */
  public static List<Input> expand(List<Path> paths) {
    List<Input> inputs = new ArrayList<>();
    Set<String> collections = new HashSet<>();
    for (Path path : paths) {
      if (path.toString().equals("-")) {
        inputs.add(new Input(Source.standardInput(), Source.standardInput().name(), true));
      } else if (Files.isDirectory(path)) {
        walk(path, "", new HashSet<>(), inputs);
      } else if (Files.exists(path)) {
        Source source = Source.of(path);
        Optional<Source> edges = DataSetFiles.edgeFileOf(source);
        if (edges.isEmpty() || collections.add(edges.get().name())) {
          inputs.add(new Input(edges.orElse(source), edges.orElse(source).shortName(), true));
        }
      } else {
        throw new InputException(path.toString(), "no such file or folder");
      }
    }
    return inputs;
  }

  private static void walk(Path folder, String prefix, Set<Path> visited, List<Input> inputs) {
    List<Path> entries;
    try (Stream<Path> listing = Files.list(folder)) {
      // A link may lead back to a folder already walked.
      if (!visited.add(folder.toRealPath())) {
        return;
      }
      entries = listing.sorted(Comparator.comparing(Path::toString)).toList();
    } catch (IOException e) {
      throw Source.of(folder).failure(e);
    }
    List<String> names = entries.stream().map(path -> path.getFileName().toString()).toList();
    DataSetFiles collections = DataSetFiles.among(names);
    Predicate<String> beside = name -> Files.exists(folder.resolve(name));
    for (int i = 0; i < entries.size(); i++) {
      String name = names.get(i);
      Path entry = entries.get(i);
      if (isHidden(name, beside) || DataSetFiles.isCompanionFolder(name, beside)) {
        continue;
      }
      if (Files.isDirectory(entry)) {
        walk(entry, prefix + name + "/", visited, inputs);
      } else if (Files.isRegularFile(entry) && !collections.isCompanion(name)) {
        boolean named = prefix.isEmpty() && collections.isEdgeFile(name);
        inputs.add(new Input(Source.of(entry).withShortName(prefix + name), prefix + name, named));
      }
    }
  }

  /** The files that may be read with this one, some of which may not exist. */
  public static List<Path> companions(Path file) {
    return DataSetFiles.possibleParts(String.valueOf(file.getFileName())).stream()
        .map(file::resolveSibling)
        .toList();
  }

  /**
   * Dot files, the resource forks in archives from macOS, and Excel's lock files; but not the
   * {@code .NAME.dot} that LLVM writes for each function.
   *
   * @param beside tells whether the same folder has a file of some name
   */
  public static boolean isHidden(String name, Predicate<String> beside) {
    if (name.matches("\\.[^.#].*\\.dot")) {
      return name.startsWith("._") && (beside.test(name.substring(2)) || name.startsWith("._."));
    }
    return name.startsWith(".") || name.equals("__MACOSX") || name.startsWith("~$");
  }
}
