package io.kindred.index.postings;

import io.kindred.index.store.InvertingReader;
import io.kindred.storage.ByteCursor;
import io.kindred.storage.ByteSink;
import java.util.Arrays;
import org.apache.lucene.document.BinaryDocValuesField;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.FieldType;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.BytesRef;

/**
 * Fields whose terms are non-negative numbers. An item brings them as packed doc values, which an
 * {@link InvertingReader} turns into postings: a byte with the width, then each term, lowest byte
 * first. In the index a term is four bytes, highest first.
 */
public final class NumericTerms {
  /** Marks a field of packed terms. */
  public static final String PACKED = "packed:";

  private static final FieldType POSTINGS = new FieldType();

  static {
    POSTINGS.setIndexOptions(IndexOptions.DOCS);
    POSTINGS.setOmitNorms(true);
    POSTINGS.freeze();
  }

  private NumericTerms() {}

  public static IndexableField field(String name, int... terms) {
    int bits = 1;
    for (int term : terms) {
      bits |= term;
    }
    int width = (Integer.SIZE - Integer.numberOfLeadingZeros(bits) + 7) / 8;
    ByteSink packed = new ByteSink(1 + width * terms.length);
    packed.writeByte(width);
    packed.writeWords(terms, width);
    return new BinaryDocValuesField(PACKED + name, new BytesRef(packed.toArray()));
  }

  /** Packed terms as a field that any Lucene writer inverts; any other field as it is. */
  public static IndexableField unpacked(IndexableField field) {
    if (!field.name().startsWith(PACKED)) {
      return field;
    }
    Unpacker unpacker = new Unpacker();
    int count = unpacker.unpack(field.binaryValue());
    TermStream terms = new TermStream(Arrays.copyOf(unpacker.terms, count));
    return new Field(field.name().substring(PACKED.length()), terms, POSTINGS);
  }

  /** Reads packed terms into one buffer. */
  static final class Unpacker {
    private final ByteCursor in = new ByteCursor();
    int[] terms = {};

    /** Returns how many there are. */
    int unpack(BytesRef packed) {
      int width = in.reset(packed.bytes, packed.offset).readByte();
      int count = (packed.length - 1) / width;
      terms = ArrayUtil.growNoCopy(terms, count);
      in.readWords(terms, count, width);
      return count;
    }
  }

  public static void write(int term, byte[] into) {
    for (int i = 0; i < Integer.BYTES; i++) {
      into[i] = (byte) (term >>> (24 - 8 * i));
    }
  }
}
