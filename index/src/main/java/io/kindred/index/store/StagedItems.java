package io.kindred.index.store;

import io.kindred.index.concurrent.Workers;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.IOSupplier;
import org.apache.lucene.util.IOUtils;

/**
 * Items on their way into a collection. All the work of indexing them is done here, aside, so that
 * the {@link Commit} which takes them keeps other writes waiting only for a copy.
 */
public final class StagedItems implements Closeable {
  private static final long MOST_MEMORY = 1L << 30;

  /** Each lane becomes a segment, in parallel; more and smaller ones would slow searches down. */
  private static final int MOST_LANES = 8;

  private static final int FEWEST_ITEMS_PER_LANE = 10_000;

  private final List<Staging> lanes = new ArrayList<>();
  private final AtomicInteger added = new AtomicInteger();

  /** Makes room for about this many items, in scratch directories from the supplier. */
  StagedItems(long items, int threads, IOSupplier<Directory> scratch) throws IOException {
    this(items, threads, scratch, Runtime.getRuntime().maxMemory() / 3);
  }

  /** The same within this many bytes of the heap. */
  StagedItems(long items, int threads, IOSupplier<Directory> scratch, long heap)
      throws IOException {
    long count =
        Math.max(1, Math.min(Math.min(threads, MOST_LANES), items / FEWEST_ITEMS_PER_LANE));
    long memory = Math.min(MOST_MEMORY, heap) / count;
    try {
      for (int lane = 0; lane < count; lane++) {
        lanes.add(new Staging(scratch.get(), scratch.get(), memory));
      }
    } catch (IOException | RuntimeException e) {
      IOUtils.closeWhileHandlingException(lanes);
      throw e;
    }
  }

  /** Thread-safe. */
  public void add(List<IndexableField> item) throws IOException {
    lanes.get(Math.floorMod(added.getAndIncrement(), lanes.size())).add(item);
  }

  /** Finishes the segments, after the last {@link #add}. */
  public void seal() throws IOException {
    if (added.get() > 0) {
      Workers.runLong(lanes.size(), lanes.size(), () -> lane -> lanes.get(lane).seal());
    }
  }

  void copyTo(IndexWriter index) throws IOException {
    if (added.get() > 0) {
      index.addIndexes(lanes.stream().map(Staging::sealed).toArray(Directory[]::new));
    }
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(lanes);
  }
}
