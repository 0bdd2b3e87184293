package io.kindred.index.store;

import io.kindred.embedders.Encoder;
import io.kindred.storage.Metadata;
import io.kindred.storage.text.Words;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexCommit;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.MultiTerms;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Term;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.Weight;
import org.apache.lucene.util.BytesRef;
import org.roaringbitmap.RoaringBitmap;
import org.roaringbitmap.RoaringBitmapWriter;

/** One commit of a collection. It does not change, whatever is written meanwhile. Thread-safe. */
public final class Snapshot implements Closeable {
  /** Where an item lies. */
  public record Address(Segment segment, int doc) {}

  /** What a snapshot needs of the folder or the shard that it belongs to. */
  public interface Owner {
    Encoder<?> load(EncoderEntry encoder);

    default Metadata provenance(EncoderEntry encoder) {
      return load(encoder).provenance();
    }

    /** The bytes on disk. */
    long bytes() throws IOException;

    /** The metadata names of the collection's other shards, which a filter may use too. */
    List<String> otherMetadataNames();
  }

  private record InFolder(Store store, IndexCommit commit, Manifest manifest) implements Owner {
    @Override
    public Encoder<?> load(EncoderEntry encoder) {
      return store.encoders().load(encoder);
    }

    @Override
    public Metadata provenance(EncoderEntry encoder) {
      return store.encoders().provenance(encoder);
    }

    /** Of the index and the encoders, less any file that a later commit has deleted. */
    @Override
    public long bytes() throws IOException {
      long bytes = 0;
      for (String file : commit.getFileNames()) {
        bytes += store.folder().resolve(Store.INDEX).resolve(file).toFile().length();
      }
      for (EncoderEntry encoder : manifest.encoders()) {
        bytes += store.encoders().fileOf(encoder).toFile().length();
      }
      return bytes;
    }

    @Override
    public List<String> otherMetadataNames() {
      return List.of();
    }
  }

  final DirectoryReader reader;
  private final Owner owner;
  private final Manifest manifest;
  private final List<Segment> segments = new ArrayList<>();

  private Snapshot(DirectoryReader reader, Manifest manifest, Owner owner) {
    this.reader = reader;
    this.manifest = manifest;
    this.owner = owner;
    for (LeafReaderContext leaf : reader.leaves()) {
      // OpenSearch keeps segments that hold nothing but the marks of deletions.
      if (leaf.reader().numDocs() > 0) {
        segments.add(new Segment(leaf, segments.size(), manifest));
      }
    }
  }

  /** Takes over the caller's use of a reader of the store's index. */
  static Snapshot of(DirectoryReader reader, Store store) throws IOException {
    IndexCommit commit = reader.getIndexCommit();
    Manifest manifest = Manifest.of(commit.getUserData(), store.folder());
    return new Snapshot(reader, manifest, new InFolder(store, commit, manifest));
  }

  /** Shares another engine's reader, whose segments have the {@link Fields} and their order. */
  public static Snapshot ofShard(DirectoryReader reader, Manifest manifest, Owner owner) {
    Snapshot snapshot = new Snapshot(reader, manifest, owner);
    reader.incRef();
    return snapshot;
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
    return owner.load(encoder);
  }

  public Metadata provenance(EncoderEntry encoder) {
    return owner.provenance(encoder);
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

  /** The id of the item that was written under this one: readers trim it, and compose accents. */
  public Optional<String> storedId(String written) throws IOException {
    for (String id : List.of(written, Words.clean(written))) {
      if (find(id).isPresent()) {
        return Optional.of(new BytesRef(id).utf8ToString());
      }
    }
    return Optional.empty();
  }

  /** The first ids that start with the prefix, in order. */
  public List<String> idsStartingWith(String prefix, int most) throws IOException {
    List<String> ids = new ArrayList<>();
    Terms terms = MultiTerms.getTerms(reader, Fields.ID);
    TermsEnum all = terms == null ? TermsEnum.EMPTY : terms.iterator();
    boolean more = all.seekCeil(new BytesRef(prefix)) != TermsEnum.SeekStatus.END;
    for (; more && ids.size() < most; more = all.next() != null) {
      String id = all.term().utf8ToString();
      if (!id.startsWith(prefix)) {
        break;
      }
      // A deleted item's term stays until its segment is merged.
      if (find(id).isPresent()) {
        ids.add(id);
      }
    }
    return ids;
  }

  /** The live docs that a query matches, segment by segment. */
  public List<RoaringBitmap> matching(Query query) throws IOException {
    IndexSearcher searcher = new IndexSearcher(reader);
    searcher.setQueryCache(null);
    Weight weight = searcher.createWeight(searcher.rewrite(query), ScoreMode.COMPLETE_NO_SCORES, 1);
    List<RoaringBitmap> passing = new ArrayList<>();
    for (Segment segment : segments) {
      RoaringBitmapWriter<RoaringBitmap> writer = RoaringBitmapWriter.writer().get();
      Scorer scorer = weight.scorer(segment.leaf());
      DocIdSetIterator docs = scorer == null ? DocIdSetIterator.empty() : scorer.iterator();
      while (docs.nextDoc() != DocIdSetIterator.NO_MORE_DOCS) {
        if (segment.isLive(docs.docID())) {
          writer.add(docs.docID());
        }
      }
      passing.add(writer.get());
    }
    return passing;
  }

  public Owner owner() {
    return owner;
  }

  /** Gives up this holder's use of the commit. */
  @Override
  public void close() throws IOException {
    reader.decRef();
  }
}
