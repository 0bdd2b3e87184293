package io.kindred.storage;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Folders for uploads. All of a process lie in one, which it keeps locked; the lock goes with the
 * process, so the next one can tell what a killed one left, and deletes that. Thread-safe.
 */
public final class TemporaryFolders {
  private static final String PREFIX = "kindred-uploads-";
  private static final String LOCK = "owner.lock";

  private static @Nullable Path own;

  @SuppressWarnings("UnusedVariable") // An unreachable channel would be closed, and the lock lost.
  private static @Nullable FileLock held;

  private TemporaryFolders() {}

  /** A new, empty folder, for {@link #delete} to remove. */
  public static Path create() throws IOException {
    // A cleaner of temporary files may have removed the idle folder.
    return Files.createTempDirectory(Files.createDirectories(own()), "upload");
  }

  private static synchronized Path own() throws IOException {
    if (own == null) {
      deleteAbandoned();
      Path folder = Files.createTempDirectory(PREFIX).toAbsolutePath();
      folder.toFile().deleteOnExit();
      folder.resolve(LOCK).toFile().deleteOnExit();
      FileChannel channel =
          FileChannel.open(
              folder.resolve(LOCK), StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
      held = channel.lock();
      // Until the file has content, others know that its lock may be yet to come.
      channel.write(ByteBuffer.allocate(1));
      own = folder;
    }
    return own;
  }

  /** Deletes the folders of processes that have ended without doing so. */
  public static synchronized void deleteAbandoned() {
    deleteAbandoned(Path.of(System.getProperty("java.io.tmpdir")));
  }

  static synchronized void deleteAbandoned(Path parent) {
    for (File entry : Objects.requireNonNullElse(parent.toFile().listFiles(), new File[0])) {
      Path folder = entry.toPath().toAbsolutePath();
      // Closing any channel to our own file would give up its lock.
      if (entry.getName().startsWith(PREFIX) && !folder.equals(own)) {
        try {
          if (isAbandoned(folder)) {
            deleteTree(folder);
          }
        } catch (IOException | UncheckedIOException | OverlappingFileLockException notOurs) {
          // It is another user's, or another process is deleting it too.
        }
      }
    }
  }

  private static boolean isAbandoned(Path folder) throws IOException {
    if (!Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)
        || !Files.getOwner(folder).getName().endsWith(System.getProperty("user.name"))) {
      return false;
    }
    try (FileChannel channel =
        FileChannel.open(
            folder.resolve(LOCK), StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS)) {
      return channel.size() > 0 && channel.tryLock() != null;
    }
  }

  /**
   * Deletes a folder, and gives its space back at once. Java unmaps a file only when it collects
   * garbage, and until then a deleted file would keep its blocks.
   */
  public static void delete(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        if (isSoleName(file)) {
          FileChannel.open(file, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING)
              .close();
        }
      }
    } catch (NoSuchFileException deletedBefore) {
      return;
    }
    deleteTree(folder);
  }

  private static boolean isSoleName(Path file) throws IOException {
    return file.getFileSystem().supportedFileAttributeViews().contains("unix")
        && Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
        && Files.getAttribute(file, "unix:nlink").equals(1);
  }

  private static void deleteTree(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path file : all.sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(file);
      }
    }
  }
}
