package io.kindred.index.store;

import io.kindred.embedders.Encoder;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.DocIdSetIterator;
import org.jspecify.annotations.Nullable;

/** One commit of a collection. It does not change, whatever is written meanwhile. Thread-safe. */
public final class Snapshot implements Closeable {
  /** Where an item lies. */
  public record Address(Segment segment, int doc) {}

  final DirectoryReader reader;
  private final Store store;
  private final Manifest manifest;
  private final List<Segment> segments = new ArrayList<>();

  Snapshot(DirectoryReader reader, Store store, @Nullable Snapshot previous) throws IOException {
    this.reader = reader;
    this.store = store;
    this.manifest = Manifest.of(reader.getIndexCommit().getUserData(), store.folder());
    Map<IndexReader.CacheKey, SegmentTables> known = new HashMap<>();
    for (Segment segment : previous == null ? List.<Segment>of() : previous.segments) {
      known.put(segment.reader().getCoreCacheHelper().getKey(), segment.tables());
    }
    for (LeafReaderContext leaf : reader.leaves()) {
      SegmentTables tables = known.get(leaf.reader().getCoreCacheHelper().getKey());
      segments.add(new Segment(leaf, tables != null ? tables : new SegmentTables(leaf.reader())));
    }
  }

  public Manifest manifest() {
    return manifest;
  }

  public List<Segment> segments() {
    return Collections.unmodifiableList(segments);
  }

  public IndexReader reader() {
    return reader;
  }

  /** The number of items. */
  public int size() {
    return reader.numDocs();
  }

  public Encoder<?> load(EncoderEntry encoder) {
    return store.encoders().load(encoder);
  }

  public Optional<Address> find(String id) throws IOException {
    Term term = new Term(Fields.ID, id);
    for (Segment segment : segments) {
      PostingsEnum docs = segment.reader().postings(term, PostingsEnum.NONE);
      while (docs != null && docs.nextDoc() != DocIdSetIterator.NO_MORE_DOCS) {
        if (segment.isLive(docs.docID())) {
          return Optional.of(new Address(segment, docs.docID()));
        }
      }
    }
    return Optional.empty();
  }

  /** The bytes on disk of the index and the encoders, less any that a later commit has deleted. */
  public long bytes() throws IOException {
    long bytes = 0;
    for (String file : reader.getIndexCommit().getFileNames()) {
      bytes += store.folder().resolve(Store.INDEX).resolve(file).toFile().length();
    }
    for (EncoderEntry encoder : manifest.encoders()) {
      bytes += store.encoders().fileOf(encoder).toFile().length();
    }
    return bytes;
  }

  /** Gives up this holder's use of the commit. */
  @Override
  public void close() throws IOException {
    reader.decRef();
  }
}
