package io.kindred.index.store;

import java.io.IOException;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;
import org.roaringbitmap.RoaringBitmapWriter;

/** Reads the postings of one field of numeric terms in one segment. Not thread-safe. */
public final class TermReader {
  private final LeafReader reader;
  private final String field;
  private final int fieldNumber;
  private final int @Nullable [] frequencies;
  private final BytesRef termBytes = new BytesRef(new byte[Integer.BYTES]);
  private @Nullable TermsEnum terms;
  private @Nullable PostingsEnum postings;

  TermReader(LeafReader reader, String field, SegmentTables tables) {
    this.reader = reader;
    this.field = field;
    this.fieldNumber = tables.fieldNumber(field);
    this.frequencies = field.equals(Fields.SCREEN) ? tables.screenFrequencies() : null;
  }

  /** The number of docs with the term, deleted ones included. */
  public int frequency(int term) throws IOException {
    if (frequencies != null && frequencies[term] > 0) {
      return frequencies[term] - 1;
    }
    TermsEnum found = seek(term);
    int frequency = found == null ? 0 : found.docFreq();
    if (frequencies != null) {
      frequencies[term] = frequency + 1;
    }
    return frequency;
  }

  /** The docs with the term, deleted ones included. Shared: do not change it. */
  public RoaringBitmap docs(int term) throws IOException {
    RoaringBitmap docs = PostingsCache.SHARED.get(fieldNumber, term);
    if (docs == null) {
      RoaringBitmapWriter<RoaringBitmap> writer =
          RoaringBitmapWriter.writer().runCompress(false).get();
      DocIdSetIterator stream = stream(term);
      for (int doc = stream.nextDoc();
          doc != DocIdSetIterator.NO_MORE_DOCS;
          doc = stream.nextDoc()) {
        writer.add(doc);
      }
      docs = writer.get();
      docs.trim();
      PostingsCache.SHARED.put(fieldNumber, term, docs);
    }
    return docs;
  }

  /** The same docs straight from the index, for a term that is unlikely to be asked for again. */
  public DocIdSetIterator stream(int term) throws IOException {
    TermsEnum found = seek(term);
    if (found == null) {
      return DocIdSetIterator.empty();
    }
    postings = found.postings(postings, PostingsEnum.NONE);
    return postings;
  }

  private @Nullable TermsEnum seek(int term) throws IOException {
    if (terms == null) {
      terms = Terms.getTerms(reader, field).iterator();
    }
    NumericTerms.write(term, termBytes.bytes);
    return terms.seekExact(termBytes) ? terms : null;
  }
}
