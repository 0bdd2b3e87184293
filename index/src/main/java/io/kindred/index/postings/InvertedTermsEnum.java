package io.kindred.index.postings;

import java.io.IOException;
import java.util.Arrays;
import org.apache.lucene.index.BaseTermsEnum;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.ImpactsEnum;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.SlowImpactsEnum;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * The terms and postings of one field of packed {@link NumericTerms}, by counting sort. Where the
 * postings exceed the memory allowed, each pass over the docs collects the next range of terms.
 */
public final class InvertedTermsEnum extends BaseTermsEnum {
  private final LeafReader reader;
  private final String field;
  private final NumericTerms.Unpacker unpacker = new NumericTerms.Unpacker();
  private final BytesRef termBytes = new BytesRef(new byte[Integer.BYTES]);

  /** First each term's frequency; during its pass, where its next doc goes. */
  private final TermTable table = new TermTable();

  private final int[] terms;
  private final int[] frequencies;
  private final int[] docs;
  private int current = -1;
  private int passEnd;

  public InvertedTermsEnum(LeafReader reader, String field, int mostPostings) throws IOException {
    this.reader = reader;
    this.field = field;
    BinaryDocValues values = DocValues.getBinary(reader, field);
    while (values.nextDoc() != DocIdSetIterator.NO_MORE_DOCS) {
      for (int i = unpacker.unpack(values.binaryValue()) - 1; i >= 0; i--) {
        table.getAndAdd(unpacker.terms[i], 1);
      }
    }
    terms = table.sortedTerms();
    frequencies = Arrays.stream(terms).map(table::get).toArray();
    var totals = Arrays.stream(frequencies).summaryStatistics();
    docs = new int[(int) Math.max(Math.min(totals.getSum(), mostPostings), totals.getMax())];
  }

  @Override
  public @Nullable BytesRef next() throws IOException {
    if (++current >= terms.length) {
      return null;
    }
    if (current == passEnd) {
      collectPass();
    }
    NumericTerms.write(terms[current], termBytes.bytes);
    return termBytes;
  }

  private void collectPass() throws IOException {
    for (int used = 0; passEnd < terms.length && frequencies[passEnd] <= docs.length - used; ) {
      table.set(terms[passEnd], used);
      used += frequencies[passEnd++];
    }
    int lowest = terms[current];
    int highest = terms[passEnd - 1];
    BinaryDocValues values = DocValues.getBinary(reader, field);
    for (int doc = values.nextDoc(); doc != DocIdSetIterator.NO_MORE_DOCS; doc = values.nextDoc()) {
      int count = unpacker.unpack(values.binaryValue());
      int[] found = unpacker.terms;
      // Hashed terms fall in the range at random, so they are picked out without a branch.
      int kept = 0;
      for (int i = 0; i < count; i++) {
        int term = found[i];
        found[kept] = term;
        kept += 1 - (((term - lowest) | (highest - term)) >>> 31);
      }
      for (int i = 0; i < kept; i++) {
        docs[table.getAndAdd(found[i], 1)] = doc;
      }
    }
  }

  @Override
  public PostingsEnum postings(@Nullable PostingsEnum reuse, int flags) {
    int end = table.get(terms[current]);
    return new ArrayPostings(docs, end - frequencies[current], end);
  }

  @Override
  public ImpactsEnum impacts(int flags) {
    return new SlowImpactsEnum(postings(null, flags));
  }

  @Override
  public BytesRef term() {
    return termBytes;
  }

  @Override
  public int docFreq() {
    return frequencies[current];
  }

  @Override
  public long totalTermFreq() {
    return frequencies[current];
  }

  @Override
  public SeekStatus seekCeil(BytesRef text) {
    throw new UnsupportedOperationException("a merge reads terms in order");
  }

  @Override
  public void seekExact(long ord) {
    throw new UnsupportedOperationException("a merge reads terms in order");
  }

  @Override
  public long ord() {
    return current;
  }
}
