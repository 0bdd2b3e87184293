package io.kindred.spark;

import static java.util.Objects.requireNonNull;

import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.StandardNames;
import io.kindred.storage.graph.read.Inputs;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.lucene.util.IOUtils;

/**
 * A local likeness of parts of Hadoop's file systems, for Kindred's readers, which map files and
 * look for their neighbours. A file is an empty stand-in until it is fetched. Copying first also
 * keeps faults apart: a failing network fails the task, and never passes for a bad record. Not
 * thread-safe.
 */
final class Mirror implements Closeable {
  private final Configuration hadoop;
  private final Path root;
  private final Pattern localPrefix;

  /** The scheme and authority of each file system, whose position names its folder in the root. */
  private final List<String> systems = new ArrayList<>();

  private final Set<String> laidOut = new HashSet<>();

  Mirror(Configuration hadoop) throws IOException {
    this.hadoop = hadoop;
    root = Files.createTempDirectory("kindred-spark").toRealPath();
    localPrefix = Pattern.compile(Pattern.quote(root + "/") + "(\\d+)");
  }

  /** A place for the task's own files, which goes with the mirror. */
  Path scratch(String name) {
    return root.resolve("scratch-" + name);
  }

  private Path localOf(HadoopFile file) {
    if (!systems.contains(file.system())) {
      systems.add(file.system());
    }
    return root.resolve(systems.indexOf(file.system()) + file.pathInSystem());
  }

  /** Puts the true paths for the local ones in a path or a message. */
  String restore(String text) {
    return localPrefix
        .matcher(text)
        .replaceAll(
            found -> Matcher.quoteReplacement(systems.get(Integer.parseInt(found.group(1)))));
  }

  InputException restore(InputException fault) {
    return new InputException(restore(fault.place()), restore(fault.reason()));
  }

  /** The file that a local one stands for. */
  HadoopFile original(Path local) {
    return new HadoopFile(restore(local.toString()));
  }

  Path standIn(HadoopFile file) throws IOException {
    Path local = localOf(file);
    if (!Files.exists(local)) {
      Files.createDirectories(requireNonNull(local.getParent()));
      Files.createFile(local);
    }
    return local;
  }

  /** Makes stand-ins for all that is not hidden below a folder. */
  Path layOutTree(HadoopFile folder) throws IOException {
    for (FileStatus entry : folder.list(hadoop)) {
      HadoopFile child = HadoopFile.of(entry);
      // The walk of the stand-ins looks at the files beside this one.
      if (Inputs.isHidden(child.name(), other -> false)) {
        continue;
      }
      if (entry.isDirectory()) {
        layOutTree(child);
      } else {
        standIn(child);
      }
    }
    return Files.createDirectories(localOf(folder));
  }

  /** Makes stand-ins for the files in the same folder, and below it if the model reaches there. */
  void layOutNeighbours(HadoopFile file) throws IOException {
    HadoopFile folder = file.parent();
    if (StandardNames.hasSubfolders(file.name())) {
      layOutTree(folder);
    } else if (laidOut.add(folder.uri())) {
      for (FileStatus entry : folder.list(hadoop)) {
        if (!entry.isDirectory()) {
          standIn(HadoopFile.of(entry));
        }
      }
    }
  }

  Path fetch(HadoopFile file) throws IOException {
    Path local = standIn(file);
    try (InputStream in = file.open(hadoop)) {
      Files.copy(in, local, StandardCopyOption.REPLACE_EXISTING);
    } catch (IOException e) {
      throw new InputException(file.uri(), "cannot be read: " + e.getMessage(), e);
    }
    return local;
  }

  /** Frees a fetched file's space. Truncating it instead would break a reader's mapping. */
  void release(Path local) throws IOException {
    Files.deleteIfExists(local);
    Files.createFile(local);
  }

  @Override
  public void close() throws IOException {
    IOUtils.rm(root);
  }
}
