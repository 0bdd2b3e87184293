package io.kindred.spark;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.lucene.index.IndexWriter;
import org.jspecify.annotations.Nullable;

/**
 * What is broadcast to the tasks that build shards.
 *
 * @param files an empty collection with the run's encoders, by path below its folder
 * @param table the content of the metadata table, if there is one
 */
record Template(Map<String, byte[]> files, byte @Nullable [] table) implements Serializable {
  static Template of(Path collection, byte @Nullable [] table) throws IOException {
    Map<String, byte[]> files = new HashMap<>();
    for (String name : filesOf(collection)) {
      files.put(name, Files.readAllBytes(collection.resolve(name)));
    }
    return new Template(files, table);
  }

  /** The files of a closed collection, by path below its folder. */
  static List<String> filesOf(Path collection) throws IOException {
    try (Stream<Path> tree = Files.walk(collection)) {
      return tree.filter(
              file -> Files.isRegularFile(file) && !file.endsWith(IndexWriter.WRITE_LOCK_NAME))
          .map(file -> collection.relativize(file).toString())
          .toList();
    }
  }

  void unpack(Path folder) throws IOException {
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      Path target = folder.resolve(file.getKey());
      Files.createDirectories(requireNonNull(target.getParent()));
      Files.write(target, file.getValue());
    }
  }
}
