package io.kindred.index.store;

import static java.util.Objects.requireNonNull;

import io.kindred.index.concurrent.Deadline;
import io.kindred.index.concurrent.Workers;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.store.LockObtainFailedException;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * The one Lucene writer that a process's writes to a collection share. It lives while any write
 * holds a {@link #lease}, and for the store's lingering time after the last. Thread-safe.
 */
final class SharedWriter implements Closeable {
  /** Longer than a server lingers, so that an idle one is no obstacle. */
  private static final Duration PATIENCE = Store.SERVER_LINGER.plusSeconds(1);

  private static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  private final Store store;
  private final long lingerNanos;

  /** Held for one commit. With no lease out there is none, and this object's monitor will do. */
  private final ReentrantLock committing = new ReentrantLock(true);

  private volatile @Nullable WriteLock lock;
  private volatile @Nullable IndexWriter writer;

  /** The commit from which the Lucene writer goes on. Only its identity is used. */
  private volatile @Nullable Snapshot continued;

  private int leases;
  private long idleSince;
  private boolean checkDue;
  private boolean freshFolder;
  private boolean closed;

  SharedWriter(Store store, Duration linger) {
    this.store = store;
    this.lingerNanos = linger.toNanos();
  }

  /** Keeps other processes from writing until it is closed. */
  Closeable lease() throws IOException {
    Deadline patience = Deadline.after(PATIENCE);
    for (boolean server = true; ; ) {
      try {
        return tryLease();
      } catch (LockObtainFailedException taken) {
        if (!server) {
          throw taken;
        }
        // One more try even if not: the server may have let go since the lock was refused.
        server = WriteLock.isLingering(store.directory());
        if (server && patience.hasPassed()) {
          String problem =
              "is being written by another process, a server; write through it, or wait until it is idle";
          throw new CollectionException(
              CollectionException.Reason.BUSY, store.folder(), problem, taken);
        }
        LockSupport.parkNanos(RETRY_NANOS);
      }
    }
  }

  private synchronized Closeable tryLease() throws IOException {
    if (closed) {
      throw store.closed();
    }
    if (leases == 0 && lock != null && !stillOwnsFolder()) {
      letGo();
    }
    if (lock == null) {
      store.requireNotDeleted();
      freshFolder = !Files.exists(store.folder());
      lock = WriteLock.obtain(store, lingerNanos > 0);
      try {
        store.removeLeftovers();
      } catch (IOException | RuntimeException e) {
        IOUtils.closeWhileHandlingException(this::letGo);
        throw e;
      }
    }
    leases++;
    return this::release;
  }

  /** The lock of the present lease. */
  WriteLock lock() {
    return requireNonNull(lock, "a lease is needed");
  }

  /** False once the folder is another, or holds a commit that is not this writer's. */
  private boolean stillOwnsFolder() {
    Snapshot last = continued;
    try {
      if (lock().isValid() && last != null && !store.isLatest(last)) {
        lock().forfeit();
      }
    } catch (IOException unreadable) {
      lock().forfeit();
    }
    return lock().isValid();
  }

  private synchronized void release() throws IOException {
    if (--leases > 0) {
      return;
    }
    notifyAll();
    idleSince = System.nanoTime();
    if (lingerNanos == 0 || closed || !Store.exists(store.folder())) {
      letGo();
    } else if (!checkDue) {
      checkIdleIn(lingerNanos);
    }
  }

  private void checkIdleIn(long nanos) {
    checkDue = true;
    CompletableFuture.delayedExecutor(
            nanos, TimeUnit.NANOSECONDS, task -> Workers.daemon(task).start())
        .execute(this::checkIdle);
  }

  private synchronized void checkIdle() {
    checkDue = false;
    long left = idleSince + lingerNanos - System.nanoTime();
    if (leases > 0 || lock == null) {
      return;
    } else if (left > 0 || merges() > 0) {
      checkIdleIn(left > 0 ? left : lingerNanos);
      return;
    }
    // Only merges are at stake, which the next writer does again; and nobody is there to tell.
    IOUtils.closeWhileHandlingException(this::commitMerges, this::letGo);
  }

  private void commitMerges() throws IOException {
    IndexWriter open = writer;
    if (open != null && open.isOpen() && open.hasUncommittedChanges() && stillOwnsFolder()) {
      open.commit();
      continued = store.refresh();
    }
  }

  /** The segments that are being merged. */
  int merges() {
    IndexWriter open = writer;
    if (open == null) {
      return 0;
    }
    synchronized (open) {
      return open.isOpen() ? open.getMergingSegments().size() : 0;
    }
  }

  private void letGo() throws IOException {
    WriteLock held = lock;
    if (held == null) {
      return;
    }
    // A rollback deletes the files that the writer does not know, unless its lock is void.
    boolean owned = stillOwnsFolder();
    boolean failedFirstWrite = owned && !Store.exists(store.folder());
    lock = null;
    if (!owned) {
      IOUtils.closeWhileHandlingException(this::dropWriter, held);
    } else if (failedFirstWrite) {
      IOUtils.close(this::dropWriter, () -> store.discard(held, freshFolder));
    } else {
      IOUtils.close(this::dropWriter, held);
    }
  }

  private void dropWriter() throws IOException {
    IndexWriter open = writer;
    writer = null;
    continued = null;
    if (open != null) {
      open.rollback();
    }
  }

  /** Runs a change when the commits before it have ended. Needs a lease. */
  void commit(Commit.Change change) throws IOException {
    committing.lock();
    try {
      IndexWriter open = openWriter();
      try (Snapshot before = store.acquireIfAny()) {
        apply(change, new Commit(open, before));
      } catch (IllegalStateException e) {
        Throwable cause = open.getTragicException();
        if (cause == null) {
          throw e;
        }
        throw new IOException(cause.getMessage(), cause);
      }
    } finally {
      committing.unlock();
    }
  }

  private void apply(Commit.Change change, Commit commit) throws IOException {
    boolean sound = false;
    try {
      change.applyTo(commit);
      if (commit.isFinished()) {
        continued = null; // Should the next line fail, this commit must not pass for a stranger's.
        continued = store.refresh();
      }
      sound = !commit.isHalfDone();
    } finally {
      if (!sound) {
        IOUtils.closeWhileHandlingException(this::dropWriter);
      }
    }
  }

  private IndexWriter openWriter() throws IOException {
    if (!stillOwnsFolder()) {
      throw new WriteLock.ReplacedException(null);
    }
    IndexWriter open = writer;
    if (open == null || !open.isOpen() || open.getTragicException() != null) {
      dropWriter();
      // A commit that reported a failure may have got through all the same.
      continued = store.refresh();
      IndexWriterConfig config =
          lingerNanos > 0 ? WriterConfigs.mergingInBackground() : WriterConfigs.mergingInline();
      open = new IndexWriter(lock().lent(), config);
      writer = open;
    }
    return open;
  }

  /** Waits for the writes in progress. */
  @Override
  public synchronized void close() throws IOException {
    closed = true;
    boolean interrupted = false;
    while (leases > 0) {
      try {
        wait();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    letGo();
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
