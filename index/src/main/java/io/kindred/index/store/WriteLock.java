package io.kindred.index.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.store.AlreadyClosedException;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FilterDirectory;
import org.apache.lucene.store.Lock;
import org.apache.lucene.store.LockObtainFailedException;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * The operating system's lock that makes one process the collection's writer. It goes with its
 * process, however that ends, and outlives a Lucene writer that a failure has closed.
 */
final class WriteLock extends Lock {
  /** The folder's path no longer leads to the collection that was locked. */
  static final class ReplacedException extends IOException {
    ReplacedException(@Nullable Throwable cause) {
      super("the folder was moved or replaced", cause);
    }
  }

  /** Held as well by a writer that stays open between writes, to tell others what they wait for. */
  private static final String LINGERING = "server.lock";

  private final Directory directory;
  private final Lock lock;
  private final @Nullable Lock marker;

  /** By the user's path, links unresolved. No other file gets its key while it is held open. */
  private final Path file;

  private final @Nullable Object fileKey;
  private volatile boolean forfeited;

  private WriteLock(Directory directory, Path folder, Lock lock, boolean lingering)
      throws IOException {
    this.directory = directory;
    this.lock = lock;
    file = folder.resolve(Store.INDEX).resolve(IndexWriter.WRITE_LOCK_NAME);
    fileKey = presentKey();
    marker = lingering ? tryMarker(directory) : null;
  }

  /** Throws {@link LockObtainFailedException} if another process has it. */
  static WriteLock obtain(Store store, boolean lingering) throws IOException {
    Directory directory = store.directory();
    Lock lock = directory.obtainLock(IndexWriter.WRITE_LOCK_NAME);
    try {
      return new WriteLock(directory, store.folder(), lock, lingering);
    } catch (IOException | RuntimeException e) {
      IOUtils.closeWhileHandlingException(lock);
      throw e;
    }
  }

  private @Nullable Object presentKey() throws IOException {
    return Files.readAttributes(file, BasicFileAttributes.class).fileKey();
  }

  /** Comes before each change to the folder: Lucene's writer asks for its own. */
  @Override
  public void ensureValid() throws ReplacedException {
    try {
      lock.ensureValid();
      if (!Objects.equals(fileKey, presentKey())) {
        forfeit();
      }
    } catch (IOException | AlreadyClosedException e) {
      throw new ReplacedException(e);
    }
    if (forfeited) {
      throw new ReplacedException(null);
    }
  }

  boolean isValid() {
    try {
      ensureValid();
      return true;
    } catch (ReplacedException e) {
      return false;
    }
  }

  /** Forbids any further change under this lock, as somebody has written regardless of it. */
  void forfeit() {
    forfeited = true;
  }

  private static @Nullable Lock tryMarker(Directory directory) throws IOException {
    try {
      return directory.obtainLock(LINGERING);
    } catch (LockObtainFailedException taken) {
      return null;
    }
  }

  /** Whether the process that has the lock would give it up by itself once it is idle. */
  static boolean isLingering(Directory directory) throws IOException {
    try (Lock marker = tryMarker(directory)) {
      return marker == null;
    }
  }

  /** The directory for a Lucene writer, which borrows this lock. */
  Directory lent() {
    return new FilterDirectory(directory) {
      @Override
      public Lock obtainLock(String name) {
        return new Lock() {
          @Override
          public void ensureValid() throws IOException {
            WriteLock.this.ensureValid();
          }

          @Override
          public void close() {}
        };
      }
    };
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(lock, marker);
  }
}
