package io.kindred.index.store;

import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.BytesTermAttribute;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.FieldType;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** A field whose terms are numbers, indexed without frequencies or norms. */
public final class NumericTerms extends Field {
  private static final FieldType TYPE = new FieldType();

  static {
    TYPE.setIndexOptions(IndexOptions.DOCS);
    TYPE.setOmitNorms(true);
    TYPE.freeze();
  }

  private final int[] terms;

  public NumericTerms(String name, int... terms) {
    super(name, TYPE);
    this.terms = terms;
  }

  static void write(int term, byte[] into) {
    for (int i = 0; i < Integer.BYTES; i++) {
      into[i] = (byte) (term >>> (24 - 8 * i));
    }
  }

  @Override
  public TokenStream tokenStream(@Nullable Analyzer analyzer, @Nullable TokenStream reuse) {
    Tokens tokens = reuse instanceof Tokens earlier ? earlier : new Tokens();
    tokens.terms = terms;
    tokens.next = 0;
    return tokens;
  }

  private static final class Tokens extends TokenStream {
    private final BytesTermAttribute attribute = addAttribute(BytesTermAttribute.class);
    private final BytesRef bytes = new BytesRef(new byte[Integer.BYTES]);
    private int[] terms = {};
    private int next;

    @Override
    public void reset() {
      clearAttributes();
      attribute.setBytesRef(bytes);
    }

    @Override
    public boolean incrementToken() {
      if (next == terms.length) {
        return false;
      }
      write(terms[next++], bytes.bytes);
      return true;
    }
  }
}
