package io.kindred.index.store;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.index.Term;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/** One write: all of it is committed, or none. Items may be added from many threads. */
public final class Transaction implements Closeable {
  private static final int MAX_BUFFER_MB = 256;

  private final Store store;
  private final boolean freshFolder;
  private final IndexWriter writer;
  private final @Nullable Snapshot base;
  private boolean committed;

  Transaction(Store store, boolean freshFolder) throws IOException {
    this.store = store;
    this.freshFolder = freshFolder;
    long heapMb = Runtime.getRuntime().maxMemory() >> 20;
    IndexWriterConfig config =
        new IndexWriterConfig(null)
            .setIndexSort(Fields.ORDER)
            .setRAMBufferSizeMB((double) Math.min(MAX_BUFFER_MB, heapMb / 4))
            .setUseCompoundFile(false)
            .setCommitOnClose(false);
    writer = new IndexWriter(store.directory(), config);
    try {
      base = store.acquireNewest();
      // Not right after a commit: a reader of the commit before may yet load its encoders.
      store.encoders().keepOnly(base == null ? List.of() : base.manifest().encoders());
    } catch (IOException | RuntimeException e) {
      IOUtils.closeWhileHandlingException(writer);
      throw e;
    }
  }

  /** The collection as it was before this write; empty for a new one. */
  public Optional<Snapshot> base() {
    return Optional.ofNullable(base);
  }

  public EncoderStore encoders() {
    return store.encoders();
  }

  public void add(List<IndexableField> item) throws IOException {
    writer.addDocument(item);
  }

  public void replace(String id, List<IndexableField> item) throws IOException {
    writer.updateDocument(new Term(Fields.ID, id), item);
  }

  public void delete(String id) throws IOException {
    writer.deleteDocuments(new Term(Fields.ID, id));
  }

  public void deleteAll() throws IOException {
    writer.deleteAll();
  }

  /** Makes the write durable and visible. */
  public void commit(Manifest manifest) throws IOException {
    writer.setLiveCommitData(manifest.toCommitData().entrySet());
    writer.commit();
    committed = true;
    store.refresh();
  }

  /** Ends the write, dropping whatever was not committed. */
  @Override
  public void close() throws IOException {
    try {
      IOUtils.close(writer::rollback, base);
      if (!committed && base == null) {
        store.discard(freshFolder);
      }
    } finally {
      store.endWrite();
    }
  }
}
