package io.kindred.index.store;

import java.io.Closeable;
import java.io.IOException;
import org.apache.lucene.index.IndexWriter;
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
final class WriteLock implements Closeable {
  /** Held as well by a writer that stays open between writes, to tell others what they wait for. */
  private static final String LINGERING = "server.lock";

  private final Directory directory;
  private final Lock lock;
  private final @Nullable Lock marker;

  private WriteLock(Directory directory, Lock lock, @Nullable Lock marker) {
    this.directory = directory;
    this.lock = lock;
    this.marker = marker;
  }

  /** Throws {@link LockObtainFailedException} if another process has it. */
  static WriteLock obtain(Directory directory, boolean lingering) throws IOException {
    Lock lock = directory.obtainLock(IndexWriter.WRITE_LOCK_NAME);
    try {
      return new WriteLock(directory, lock, lingering ? tryMarker(directory) : null);
    } catch (IOException | RuntimeException e) {
      IOUtils.closeWhileHandlingException(lock);
      throw e;
    }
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
            lock.ensureValid();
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
