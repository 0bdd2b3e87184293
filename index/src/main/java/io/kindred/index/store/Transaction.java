package io.kindred.index.store;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * A long write: one that brings many items, or changes the encoders. A collection has one at a
 * time. It works aside, from the state in which it began, while {@link GroupCommits small writes}
 * go on, and takes effect in one commit.
 */
public final class Transaction implements Closeable {
  private static final int MOST_ON_HEAP = 16;

  private final Store store;
  private final SharedWriter writer;
  private final Closeable turn;
  private final Set<String> overtaken = ConcurrentHashMap.newKeySet();
  private final List<StagedItems> staged = new ArrayList<>();
  private @Nullable Snapshot base;
  private int scratchFolders;

  /** Closes the turn when it ends, also if it cannot begin. */
  Transaction(Store store, SharedWriter writer, Closeable turn) throws IOException {
    this.store = store;
    this.writer = writer;
    this.turn = turn;
    try {
      // Between two commits, so that each write is either in the base or reported.
      writer.commit(
          nothing -> {
            base = store.acquireIfAny();
            store.smallWrites().reportTo(overtaken);
          });
      store.removeLeftovers();
    } catch (IOException | RuntimeException e) {
      IOUtils.closeWhileHandlingException(this);
      throw e;
    }
  }

  /** The collection as it was when this write began; empty for a new one. */
  public Optional<Snapshot> base() {
    return Optional.ofNullable(base);
  }

  /** The ids that have been written or deleted since. It stands still during {@link #commit}. */
  public Set<String> overtaken() {
    return Collections.unmodifiableSet(overtaken);
  }

  public EncoderStore encoders() {
    return store.encoders();
  }

  /** Makes room for about this many items, until the transaction ends; on disk for large ones. */
  public StagedItems stage(long items, boolean large, int threads) throws IOException {
    StagedItems room =
        new StagedItems(
            items,
            threads,
            items <= MOST_ON_HEAP && !large
                ? ByteBuffersDirectory::new
                : () -> store.scratch(scratchFolders++));
    staged.add(room);
    return room;
  }

  /** Makes room for any number of items from one thread, which has this many bytes of the heap. */
  public StagedItems stageWithin(long heap) throws IOException {
    StagedItems room =
        new StagedItems(Long.MAX_VALUE, 1, () -> store.scratch(scratchFolders++), heap);
    staged.add(room);
    return room;
  }

  /** Runs the change while no other write commits. */
  public void commit(Commit.Change change) throws IOException {
    writer.commit(change);
  }

  /** Ends the write, dropping whatever was not committed. */
  @Override
  public void close() throws IOException {
    store.smallWrites().reportTo(null);
    IOUtils.close(() -> IOUtils.close(staged), store::removeStaged, base, turn);
  }
}
