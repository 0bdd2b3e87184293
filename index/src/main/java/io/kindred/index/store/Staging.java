package io.kindred.index.store;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.LogDocMergePolicy;
import org.apache.lucene.index.SlowCodecReaderWrapper;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * A scratch index in which new items wait with their terms still packed. Sorting them into one
 * segment is then plain copying, and their postings are written just once. Thread-safe.
 */
final class Staging implements Closeable {
  private static final int MOST_SEGMENTS_MERGED = 200;

  private final Directory directory;
  private final IndexWriter writer;
  private final long memory;

  /**
   * Starts empty.
   *
   * @param folder where to spill, or null to stay on the heap
   * @param memory the bytes that it may use at a time
   */
  Staging(@Nullable Path folder, long memory) throws IOException {
    this.memory = memory;
    directory = folder == null ? new ByteBuffersDirectory() : FSDirectory.open(folder);
    LogDocMergePolicy once = new LogDocMergePolicy();
    once.setMergeFactor(MOST_SEGMENTS_MERGED);
    once.setNoCFSRatio(0);
    // Sorting a flushed segment copies it, so half of the memory is for that.
    double bufferMb = Math.max(1, memory / 2.0 / (1 << 20));
    writer =
        new IndexWriter(
            directory, Transaction.config().setMergePolicy(once).setRAMBufferSizeMB(bufferMb));
  }

  void add(List<IndexableField> item) throws IOException {
    writer.addDocument(item);
  }

  /** Adds the items to an index, as one segment. */
  void publishTo(IndexWriter index) throws IOException {
    writer.forceMerge(1);
    try (DirectoryReader staged = DirectoryReader.open(writer)) {
      for (LeafReaderContext leaf : staged.leaves()) {
        LeafReader inverted = new InvertingReader(leaf.reader(), (int) (memory / Integer.BYTES));
        index.addIndexes(SlowCodecReaderWrapper.wrap(inverted));
      }
    }
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(writer::rollback, directory);
  }
}
