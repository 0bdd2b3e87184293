package io.kindred.index.postings;

import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.BytesTermAttribute;
import org.apache.lucene.util.BytesRef;

/** {@link NumericTerms} as the tokens that Lucene's general inversion takes. */
final class TermStream extends TokenStream {
  private final BytesTermAttribute attribute = addAttribute(BytesTermAttribute.class);
  private final BytesRef bytes = new BytesRef(new byte[Integer.BYTES]);
  private final int[] terms;
  private int next;

  TermStream(int[] terms) {
    this.terms = terms;
  }

  @Override
  public boolean incrementToken() {
    if (next == terms.length) {
      return false;
    }
    clearAttributes();
    NumericTerms.write(terms[next++], bytes.bytes);
    attribute.setBytesRef(bytes);
    return true;
  }

  @Override
  public void reset() {
    next = 0;
  }
}
