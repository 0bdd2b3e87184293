package io.kindred.index.store;

import io.kindred.storage.text.Limits;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.LogDocMergePolicy;
import org.apache.lucene.index.SlowCodecReaderWrapper;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.IOUtils;

/**
 * A scratch index in which new items wait with their terms still packed. Sorting them into one
 * segment is then plain copying, and their postings are written just once. Thread-safe.
 */
final class Staging implements Closeable {
  private static final int MOST_SEGMENTS_MERGED = 200;

  private final Directory packed;
  private final Directory sealed;
  private final IndexWriter writer;
  private final long memory;

  /**
   * Starts empty, and owns both directories.
   *
   * @param memory the bytes that it may use at a time
   */
  Staging(Directory packed, Directory sealed, long memory) throws IOException {
    this.packed = packed;
    this.sealed = sealed;
    this.memory = memory;
    LogDocMergePolicy once = new LogDocMergePolicy();
    once.setMergeFactor(MOST_SEGMENTS_MERGED);
    once.setNoCFSRatio(0);
    // Sorting a flushed segment copies it, so half of the memory is for that.
    double bufferMb = Math.max(1, memory / 2.0 / (1 << 20));
    writer =
        new IndexWriter(
            packed,
            WriterConfigs.mergingInline().setMergePolicy(once).setRAMBufferSizeMB(bufferMb));
  }

  void add(List<IndexableField> item) throws IOException {
    writer.addDocument(item);
    // The next item may be as large, and need the buffer's room to be read and drafted.
    if (item.stream().anyMatch(Staging::isLarge)) {
      writer.flush();
    }
  }

  private static boolean isLarge(IndexableField field) {
    BytesRef value = field.binaryValue();
    return value != null && value.length > Limits.WAITING_CHARACTERS;
  }

  /** Turns the items into one finished segment, which an index need only copy. */
  void seal() throws IOException {
    writer.forceMerge(1);
    try (DirectoryReader staged = DirectoryReader.open(writer);
        IndexWriter index = new IndexWriter(sealed, WriterConfigs.mergingInline())) {
      for (LeafReaderContext leaf : staged.leaves()) {
        LeafReader inverted = new InvertingReader(leaf.reader(), (int) (memory / Integer.BYTES));
        index.addIndexes(SlowCodecReaderWrapper.wrap(inverted));
      }
      index.commit();
    }
    // Nothing was committed there, so this frees the space.
    writer.rollback();
  }

  Directory sealed() {
    return sealed;
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(writer::rollback, packed, sealed);
  }
}
