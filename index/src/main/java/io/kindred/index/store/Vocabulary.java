package io.kindred.index.store;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.util.BytesRef;

/** The numeric terms of one field in one segment, in order, and how many docs have each. */
public record Vocabulary(int[] terms, int[] frequencies) {
  static Vocabulary read(LeafReader reader, String field) throws IOException {
    IntStream.Builder terms = IntStream.builder();
    IntStream.Builder frequencies = IntStream.builder();
    TermsEnum all = Terms.getTerms(reader, field).iterator();
    for (BytesRef term = all.next(); term != null; term = all.next()) {
      terms.add(ByteBuffer.wrap(term.bytes).getInt(term.offset));
      frequencies.add(all.docFreq());
    }
    return new Vocabulary(terms.build().toArray(), frequencies.build().toArray());
  }
}
