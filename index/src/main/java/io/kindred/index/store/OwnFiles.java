package io.kindred.index.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.lucene.index.IndexFileNames;
import org.apache.lucene.util.IOUtils;

/**
 * Deletes a collection's files, which it knows by their names, and leaves whatever else lies among
 * them. The caller must hold the folder's {@link WriteLock}.
 */
final class OwnFiles {
  private static final Pattern OF_INDEX =
      Pattern.compile(
          IndexFileNames.CODEC_FILE_PATTERN.pattern()
              + "|(pending_)?segments_[0-9a-z]+|(write|server)\\.lock");
  private static final Pattern OF_ENCODER = Pattern.compile("[0-9a-f]{64}\\.kenc(\\.partial)?");
  private static final Pattern OF_STAGING = Pattern.compile("\\d+");

  private OwnFiles() {}

  static void deleteEncodersBut(Set<String> kept, Path collection) throws IOException {
    delete(
        collection.resolve(Store.ENCODERS),
        OF_ENCODER.asMatchPredicate().and(name -> !kept.contains(name)));
  }

  static void deleteStaging(Path collection) throws IOException {
    delete(collection.resolve(Store.STAGING), OF_STAGING.asMatchPredicate());
    deleteIfEmpty(collection.resolve(Store.STAGING));
  }

  /** Deletes all but the locks, the commits first: without them the collection is gone. */
  static void deleteContent(Path collection) throws IOException {
    Path index = collection.resolve(Store.INDEX);
    delete(index, OF_INDEX.asMatchPredicate().and(name -> name.startsWith("segments_")));
    delete(index, OF_INDEX.asMatchPredicate().and(name -> !name.endsWith(".lock")));
    deleteEncodersBut(Set.of(), collection);
    deleteIfEmpty(collection.resolve(Store.ENCODERS));
    deleteStaging(collection);
  }

  /** The last step, once the locks are given up: Windows deletes no file that is held. */
  static void deleteLocks(Path collection) throws IOException {
    Path index = collection.resolve(Store.INDEX);
    delete(index, OF_INDEX.asMatchPredicate().and(name -> name.endsWith(".lock")));
    deleteIfEmpty(index);
  }

  static void deleteIfEmpty(Path folder) throws IOException {
    if (Store.names(folder).isEmpty()) {
      Files.deleteIfExists(folder);
    }
  }

  private static void delete(Path folder, Predicate<String> own) throws IOException {
    IOUtils.rm(Store.names(folder).stream().filter(own).map(folder::resolve).toArray(Path[]::new));
  }
}
