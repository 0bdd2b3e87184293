package io.kindred.index.store;

import io.kindred.storage.KindredException;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * A collection's folder: a Lucene index in {@code index/} and encoder files in {@code encoders/}.
 * The collection exists from its first commit on. Thread-safe.
 */
public final class Store implements Closeable {
  private static final String INDEX = "index";
  private static final String ENCODERS = "encoders";
  private static final String STAGING = "staging";

  /** How soon another process's commit shows. This process's own show at once. */
  private static final long REFRESH_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final Path folder;
  private final EncoderStore encoders;
  private final ReentrantLock writing = new ReentrantLock(true);
  private @Nullable Directory directory;
  private @Nullable Snapshot latest;
  private long refreshedAt;
  private boolean closed;

  /**
   * Opens nothing yet.
   *
   * @throws KindredException if the folder holds other things than a collection
   */
  public Store(Path folder) {
    this.folder = folder;
    this.encoders = new EncoderStore(folder.resolve(ENCODERS));
    if (!canHold(folder)) {
      throw new KindredException(
          folder + " is neither a collection nor an empty folder; name a new folder for it");
    }
  }

  public static boolean exists(Path folder) {
    return names(folder.resolve(INDEX)).stream().anyMatch(name -> name.startsWith("segments_"));
  }

  /** Whether the folder is a collection, or one could be made there without harming a file. */
  public static boolean canHold(Path folder) {
    return !Files.exists(folder) || exists(folder) || isVacant(folder);
  }

  /** Deletes a collection that no process is writing, and its folder if nothing else is in it. */
  public static void destroy(Path folder) {
    try (Store store = new Store(folder)) {
      try (var lock = store.directory().obtainLock(IndexWriter.WRITE_LOCK_NAME)) {
        // Without its commit the collection is gone, even if the rest is cut short.
        for (String name : names(folder.resolve(INDEX))) {
          if (name.startsWith("segments_")) {
            store.directory().deleteFile(name);
          }
        }
      } catch (IOException e) {
        throw store.explain(e);
      }
      store.discard(true);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Empty but for hidden files and what a killed first run left. */
  private static boolean isVacant(Path folder) {
    boolean begun = Files.exists(folder.resolve(INDEX).resolve(IndexWriter.WRITE_LOCK_NAME));
    return Files.isDirectory(folder)
        && names(folder).stream()
            .allMatch(
                name ->
                    name.startsWith(".")
                        || (List.of(INDEX, ENCODERS, STAGING).contains(name)
                            && (begun || names(folder.resolve(name)).isEmpty())));
  }

  private static List<String> names(Path folder) {
    String[] names = folder.toFile().list();
    return names == null ? List.of() : List.of(names);
  }

  public Path folder() {
    return folder;
  }

  /** Holds a write's items until they are published. */
  Path stagingFolder() {
    return folder.resolve(STAGING);
  }

  public EncoderStore encoders() {
    return encoders;
  }

  /** The latest commit, which stays readable until the caller closes it. */
  public synchronized Snapshot acquire() throws IOException {
    if (latest == null || System.nanoTime() - refreshedAt > REFRESH_NANOS) {
      refresh();
    }
    if (latest == null) {
      throw absent(folder);
    }
    return latest.retain();
  }

  public static KindredException absent(Path folder) {
    return new KindredException(
        "there is no collection in %s; make one with: kindred index %s FILE"
            .formatted(folder, folder));
  }

  synchronized @Nullable Snapshot acquireNewest() throws IOException {
    refresh();
    return latest == null ? null : latest.retain();
  }

  synchronized void refresh() throws IOException {
    if (closed) {
      throw new CollectionException(
          CollectionException.Reason.CLOSED, folder, "has been closed", null);
    }
    refreshedAt = System.nanoTime();
    Snapshot old = latest;
    if (old == null && !exists(folder)) {
      return;
    }
    DirectoryReader reader =
        old == null ? DirectoryReader.open(directory()) : DirectoryReader.openIfChanged(old.reader);
    if (reader != null) {
      try {
        latest = new Snapshot(reader, this, old);
      } catch (IOException | RuntimeException e) {
        IOUtils.closeWhileHandlingException(reader);
        throw e;
      }
      IOUtils.close(old);
    }
  }

  synchronized Directory directory() throws IOException {
    if (directory == null) {
      directory = FSDirectory.open(folder.resolve(INDEX));
    }
    return directory;
  }

  /** Starts a write. This process's other writers wait; another process's is an error. */
  public Transaction begin() throws IOException {
    boolean fresh = !Files.exists(folder);
    writing.lock();
    try {
      return new Transaction(this, fresh);
    } catch (IOException | RuntimeException e) {
      writing.unlock();
      throw e;
    }
  }

  void endWrite() {
    writing.unlock();
  }

  /** Removes what a failed first write made. */
  synchronized void discard(boolean folderToo) throws IOException {
    IOUtils.close(directory);
    directory = null;
    IOUtils.rm(folder.resolve(INDEX), folder.resolve(ENCODERS), stagingFolder());
    if (folderToo && names(folder).isEmpty()) {
      Files.deleteIfExists(folder);
    }
  }

  /** Puts a failure of the disk or the index into the user's words. */
  public KindredException explain(IOException e) {
    return CollectionException.of(folder, e);
  }

  @Override
  public void close() throws IOException {
    writing.lock();
    try {
      synchronized (this) {
        closed = true;
        IOUtils.close(latest, directory);
        latest = null;
        directory = null;
      }
    } finally {
      writing.unlock();
    }
  }
}
