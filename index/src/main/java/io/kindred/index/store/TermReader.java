package io.kindred.index.store;

import io.kindred.index.postings.NumericTerms;
import io.kindred.index.postings.PostingsCache;
import java.io.IOException;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.BitmapContainer;
import org.roaringbitmap.RoaringBitmap;

/** Reads the postings of one field of numeric terms in one segment. Not thread-safe. */
public final class TermReader {
  /** Postings are decoded in blocks of this many docs: the containers of a Roaring bitmap. */
  public static final int BLOCK_DOCS = 1 << 16;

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

  /**
   * The docs with the term in one block, deleted ones included. Shared: do not change it. A search
   * that stops early decodes and keeps only the blocks that it reached.
   */
  public RoaringBitmap docs(int term, int block) throws IOException {
    RoaringBitmap docs = PostingsCache.SHARED.get(fieldNumber, term, block);
    if (docs == null) {
      docs = decode(stream(term), block);
      PostingsCache.SHARED.put(fieldNumber, term, block, docs);
    }
    return docs;
  }

  private static RoaringBitmap decode(DocIdSetIterator postings, int block) throws IOException {
    long[] words = new long[BLOCK_DOCS / Long.SIZE];
    int start = block * BLOCK_DOCS;
    int count = 0;
    for (int doc = postings.advance(start); doc - start < BLOCK_DOCS; doc = postings.nextDoc()) {
      words[(doc - start) >>> 6] |= 1L << doc;
      count++;
    }
    RoaringBitmap docs = new RoaringBitmap();
    if (count > 0) {
      docs.append((char) block, new BitmapContainer(words, -1).repairAfterLazy());
    }
    return docs;
  }

  /** All docs with the term straight from the index, for one unlikely to be asked for again. */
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
