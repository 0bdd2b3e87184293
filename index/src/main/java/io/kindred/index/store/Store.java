package io.kindred.index.store;

import io.kindred.storage.KindredException;
import io.kindred.storage.Progress;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.store.FilterDirectory;
import org.apache.lucene.store.LockValidatingDirectoryWrapper;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * A collection's folder: a Lucene index in {@code index/} and encoder files in {@code encoders/}.
 * The collection exists from its first commit on. Thread-safe.
 */
public final class Store implements Closeable {
  /** How long a server keeps its writer after a write. Then another process may have a turn. */
  public static final Duration SERVER_LINGER = Duration.ofSeconds(2);

  static final String INDEX = "index";
  static final String ENCODERS = "encoders";
  static final String STAGING = "staging";

  /** How soon another process's commit shows. This process's own show at once. */
  private static final long REFRESH_NANOS = TimeUnit.SECONDS.toNanos(1);

  private static final long WAITING_MILLIS = 100;

  /** Lucene's readers of a segment, and its {@link SegmentTables}. */
  private static final long SEGMENT_BYTES = 300_000;

  private final Path folder;
  private final EncoderStore encoders;
  private final UnaryOperator<Directory> disk;
  private final SharedWriter writer;
  private final GroupCommits smallWrites;
  private final Semaphore longWrite = new Semaphore(1, true);

  /** The snapshots that may be in use, whose encoders must stay. */
  private final List<Snapshot> opened = new ArrayList<>();

  private @Nullable Directory directory;
  private @Nullable Path directoryPath;
  private volatile @Nullable Snapshot latest;
  private volatile long refreshedAt;
  private volatile boolean hasExisted;
  private boolean closed;

  /**
   * Opens nothing yet.
   *
   * @throws KindredException if the folder holds other things than a collection
   */
  public Store(Path folder) {
    this(folder, Duration.ZERO, UnaryOperator.identity());
  }

  /**
   * The same in detail.
   *
   * @param linger how long the writer stays open after a write, merging in the background
   * @param disk wraps each directory on disk, so that tests can make it fail
   */
  public Store(Path folder, Duration linger, UnaryOperator<Directory> disk) {
    this.disk = disk;
    this.writer = new SharedWriter(this, linger);
    this.smallWrites = new GroupCommits(this, writer);
    this.folder = folder;
    this.encoders = new EncoderStore(folder, writer::lock);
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
      try {
        store.discard(WriteLock.obtain(store, false), true);
      } catch (IOException e) {
        throw store.explain(e);
      }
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

  static List<String> names(Path folder) {
    String[] names = folder.toFile().list();
    return names == null ? List.of() : List.of(names);
  }

  public Path folder() {
    return folder;
  }

  public EncoderStore encoders() {
    return encoders;
  }

  /** The latest commit, which stays readable until the caller closes it. */
  public Snapshot acquire() throws IOException {
    Snapshot snapshot = acquireIfAny();
    if (snapshot == null) {
      requireNotDeleted();
      throw absent(folder);
    }
    return snapshot;
  }

  /** The same, or null if there is no collection yet. It does not wait for a commit to show. */
  public @Nullable Snapshot acquireIfAny() throws IOException {
    while (true) {
      Snapshot snapshot = latest;
      // Null may only mean that it was unloaded, so that answer must come from the disk.
      if (snapshot == null || isStale()) {
        snapshot = refreshIfStale();
      }
      if (snapshot == null || snapshot.reader.tryIncRef()) {
        return snapshot;
      }
    }
  }

  private boolean isStale() {
    return latest == null || System.nanoTime() - refreshedAt > REFRESH_NANOS;
  }

  private synchronized @Nullable Snapshot refreshIfStale() throws IOException {
    return isStale() ? refresh() : latest;
  }

  /** Says that a folder is no collection, and names those that lie directly in it. */
  public static KindredException absent(Path folder) {
    List<String> within =
        names(folder).stream()
            .map(folder::resolve)
            .filter(Store::exists)
            .map(Path::toString)
            .sorted()
            .toList();
    if (!within.isEmpty()) {
      return new KindredException(
          "%s is a folder of collections; name one: %s"
              .formatted(folder, String.join(", ", within)));
    }
    return new KindredException(
        "there is no collection in %s; make one with: kindred index %s FILE"
            .formatted(folder, folder));
  }

  CollectionException closed() {
    return new CollectionException(
        CollectionException.Reason.CLOSED, folder, "has been closed", null);
  }

  /** A write to a collection that was deleted must not make a new one in its place. */
  void requireNotDeleted() {
    if (hasExisted && !exists(folder)) {
      throw new CollectionException(
          CollectionException.Reason.CLOSED, folder, "has been moved or deleted", null);
    }
  }

  /** Follows the folder, whichever collection is in it now. Returns its latest commit, if any. */
  synchronized @Nullable Snapshot refresh() throws IOException {
    if (closed) {
      throw closed();
    }
    long now = System.nanoTime();
    Snapshot old = latest;
    if (old == null || !isLatest(old)) {
      latest = exists(folder) ? open(old) : null;
      IOUtils.close(old);
    }
    opened.removeIf(snapshot -> snapshot.reader.getRefCount() == 0);
    refreshedAt = now;
    return latest;
  }

  boolean isLatest(Snapshot snapshot) throws IOException {
    return Files.isDirectory(folder.resolve(INDEX))
        && CommitReaders.isLatest(snapshot.reader, directory());
  }

  private Snapshot open(@Nullable Snapshot old) throws IOException {
    DirectoryReader reader = CommitReaders.open(directory(), old == null ? null : old.reader);
    try {
      Snapshot fresh = Snapshot.of(reader, this);
      opened.add(fresh);
      hasExisted = true;
      return fresh;
    } catch (IOException | RuntimeException e) {
      IOUtils.closeWhileHandlingException(reader);
      throw e;
    }
  }

  private List<EncoderEntry> encodersInUse() {
    return opened.stream().flatMap(snapshot -> snapshot.manifest().encoders().stream()).toList();
  }

  /** Lucene resolves links once, and a link may be turned to another collection. */
  synchronized Directory directory() throws IOException {
    Path index = folder.resolve(INDEX);
    if (directory == null || !Files.exists(index) || !index.toRealPath().equals(directoryPath)) {
      IOUtils.closeWhileHandlingException(directory);
      FSDirectory files = FSDirectory.open(index);
      directoryPath = files.getDirectory();
      directory = disk.apply(files);
    }
    return directory;
  }

  /** A directory for staged items. A crash voids them anyway, so it never waits for the disk. */
  Directory scratch(int number) throws IOException {
    writer.lock().ensureValid();
    Directory files = FSDirectory.open(folder.resolve(STAGING).resolve(Integer.toString(number)));
    return new FilterDirectory(
        new LockValidatingDirectoryWrapper(disk.apply(files), writer.lock())) {
      @Override
      public void sync(Collection<String> names) {}

      @Override
      public void syncMetaData() {}
    };
  }

  /** Makes this process the writer until the lease is closed. Another that writes is an error. */
  public Closeable lease() throws IOException {
    return writer.lease();
  }

  public GroupCommits smallWrites() {
    return smallWrites;
  }

  /**
   * Starts a long write once the one before has ended. Progress hears of the wait, and may end it.
   */
  public Transaction begin(Progress progress) throws IOException {
    try {
      while (!longWrite.tryAcquire(WAITING_MILLIS, TimeUnit.MILLISECONDS)) {
        progress.update("waiting for another write", 0, 0);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new KindredException("interrupted while waiting for another write", e);
    }
    Closeable lease;
    try {
      lease = writer.lease();
    } catch (IOException | RuntimeException e) {
      longWrite.release();
      throw e;
    }
    return new Transaction(this, writer, () -> IOUtils.close(lease, longWrite::release));
  }

  /** Roughly what it keeps on the heap between searches, once they have used every encoder. */
  public long heapBytes() {
    Snapshot snapshot = latest;
    return snapshot == null
        ? 0
        : SEGMENT_BYTES * (snapshot.segments().size() + 1L)
            + snapshot.manifest().encoders().stream().mapToLong(encoders::heapBytes).sum();
  }

  /** Gives up memory and files until the next use. Searches and writes under way go on. */
  public synchronized void unload() throws IOException {
    Snapshot last = latest;
    latest = null;
    IOUtils.close(last);
    opened.removeIf(snapshot -> snapshot.reader.getRefCount() == 0);
    encoders.unload();
  }

  /** The segments that are being merged in the background. */
  public int merges() {
    return writer.merges();
  }

  /** Deletes what failed runs and replaced encoders left. No long write may be under way. */
  synchronized void removeLeftovers() throws IOException {
    refresh();
    encoders.keepOnly(encodersInUse());
    removeStaged();
  }

  /** Deletes a long write's items, unless the folder has become another collection's. */
  void removeStaged() throws IOException {
    if (writer.lock().isValid()) {
      OwnFiles.deleteStaging(folder);
    }
  }

  /** Deletes the collection's files, and gives up the lock. */
  synchronized void discard(WriteLock lock, boolean folderToo) throws IOException {
    try (lock) {
      OwnFiles.deleteContent(folder);
    }
    IOUtils.close(directory);
    directory = null;
    OwnFiles.deleteLocks(folder);
    if (folderToo) {
      OwnFiles.deleteIfEmpty(folder);
    }
  }

  /** Puts a failure of the disk or the index into the user's words. */
  public KindredException explain(IOException e) {
    return CollectionException.of(folder, e);
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(writer, this::closeReader);
  }

  private synchronized void closeReader() throws IOException {
    Snapshot last = latest;
    closed = true;
    latest = null;
    IOUtils.close(last, directory);
    directory = null;
  }
}
