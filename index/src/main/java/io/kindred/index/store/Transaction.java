package io.kindred.index.store;

import io.kindred.index.match.Workers;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.lucene.codecs.KnnVectorsFormat;
import org.apache.lucene.codecs.lucene912.Lucene912Codec;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.index.MergePolicy;
import org.apache.lucene.index.MergeScheduler;
import org.apache.lucene.index.MergeTrigger;
import org.apache.lucene.index.Term;
import org.apache.lucene.index.TieredMergePolicy;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/** One write: all of it is committed, or none. Items may be added from many threads. */
public final class Transaction implements Closeable {
  private static final long MOST_MEMORY = 1L << 30;
  private static final int MOST_ON_HEAP = 16;

  /** Each lane becomes a segment, in parallel; more and smaller ones would slow searches down. */
  private static final int MOST_LANES = 8;

  private static final int FEWEST_ITEMS_PER_LANE = 10_000;

  private final Store store;
  private final boolean freshFolder;
  private final IndexWriter writer;
  private final @Nullable Snapshot base;
  private final List<Staging> lanes = new ArrayList<>();
  private final AtomicInteger added = new AtomicInteger();
  private boolean committed;

  Transaction(Store store, boolean freshFolder) throws IOException {
    this.store = store;
    this.freshFolder = freshFolder;
    writer = new IndexWriter(store.directory(), config());
    try {
      base = store.acquireNewest();
      // Not right after a commit: a reader of the commit before may yet load its encoders.
      store.encoders().keepOnly(base == null ? List.of() : base.manifest().encoders());
      IOUtils.rm(store.stagingFolder());
    } catch (IOException | RuntimeException e) {
      IOUtils.closeWhileHandlingException(writer);
      throw e;
    }
  }

  static IndexWriterConfig config() {
    MergePolicy tiers = new TieredMergePolicy();
    tiers.setNoCFSRatio(0);
    return new IndexWriterConfig(null)
        .setCodec(
            new Lucene912Codec() {
              @Override
              public KnnVectorsFormat getKnnVectorsFormatForField(String field) {
                return new L1HnswFormat();
              }
            })
        .setIndexSort(Fields.ORDER)
        .setMergePolicy(tiers)
        .setMergeScheduler(new OnCallingThread())
        .setUseCompoundFile(false)
        .setCommitOnClose(false);
  }

  /** A writer lives for one write, so a merge left to the background would never finish. */
  private static final class OnCallingThread extends MergeScheduler {
    @Override
    public void merge(MergeSource source, MergeTrigger trigger) throws IOException {
      for (var merge = source.getNextMerge(); merge != null; merge = source.getNextMerge()) {
        source.merge(merge);
      }
    }

    @Override
    public void close() {}
  }

  /** The collection as it was before this write; empty for a new one. */
  public Optional<Snapshot> base() {
    return Optional.ofNullable(base);
  }

  public EncoderStore encoders() {
    return store.encoders();
  }

  /** Makes room for about this many items, to be added and then {@link #publish published}. */
  public void expect(long items, int threads) throws IOException {
    long count =
        Math.max(1, Math.min(Math.min(threads, MOST_LANES), items / FEWEST_ITEMS_PER_LANE));
    long memory = Math.min(MOST_MEMORY, Runtime.getRuntime().maxMemory() / 3) / count;
    for (int lane = 0; lane < count; lane++) {
      Path folder = store.stagingFolder().resolve(Integer.toString(lane));
      lanes.add(new Staging(items <= MOST_ON_HEAP ? null : folder, memory));
    }
  }

  public void add(List<IndexableField> item) throws IOException {
    lanes.get(Math.floorMod(added.getAndIncrement(), lanes.size())).add(item);
  }

  /** Moves the added items into the index, where a later {@link #delete} reaches them. */
  public void publish() throws IOException {
    Workers.runLong(lanes.size(), lanes.size(), () -> lane -> lanes.get(lane).publishTo(writer));
    dropLanes();
  }

  private void dropLanes() throws IOException {
    IOUtils.close(lanes);
    lanes.clear();
    IOUtils.rm(store.stagingFolder());
  }

  /** Deletes the published item of this id. */
  public void delete(String id) throws IOException {
    writer.deleteDocuments(new Term(Fields.ID, id));
  }

  public void deleteAll() throws IOException {
    writer.deleteAll();
  }

  /** Makes the write durable and visible. */
  public void commit(Manifest manifest) throws IOException {
    writer.setLiveCommitData(manifest.toCommitData().entrySet());
    writer.flush();
    writer.commit();
    committed = true;
    store.refresh();
  }

  /** Ends the write, dropping whatever was not committed. */
  @Override
  public void close() throws IOException {
    try {
      IOUtils.close(this::dropLanes, writer::rollback, base);
      if (!committed && base == null) {
        store.discard(freshFolder);
      }
    } finally {
      store.endWrite();
    }
  }
}
