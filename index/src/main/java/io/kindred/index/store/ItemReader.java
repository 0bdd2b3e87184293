package io.kindred.index.store;

import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.PackedGraph;
import java.io.IOException;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.SortedDocValues;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * Reads a segment's items, fastest in rising doc order. The bytes that it returns last until the
 * next call for the same field. Not thread-safe.
 */
public final class ItemReader {
  /** One field of binary doc values. */
  public final class Column {
    private final String field;
    private @Nullable BinaryDocValues values;

    private Column(String field) {
      this.field = field;
    }

    /** The doc's bytes, or null if it has none. */
    public @Nullable BytesRef get(int doc) throws IOException {
      if (values == null || values.docID() > doc) {
        values = DocValues.getBinary(reader, field);
      }
      return values.advanceExact(doc) ? values.binaryValue() : null;
    }
  }

  private final LeafReader reader;
  private final OldSpellings oldSpellings;
  private final Column payloads = new Column(Fields.PAYLOAD);
  private final Column details = new Column(Fields.DETAILS);
  private @Nullable SortedDocValues ids;
  private @Nullable PackedGraph packed;

  ItemReader(LeafReader reader, OldSpellings oldSpellings) {
    this.oldSpellings = oldSpellings;
    this.reader = reader;
  }

  public Column column(String field) {
    return new Column(field);
  }

  /** The id in UTF-8, whose byte order breaks ties between hits. */
  public BytesRef id(int doc) throws IOException {
    if (ids == null || ids.docID() > doc) {
      // OpenSearch sorts by a set of one value, and Lucene shows a plain value as such a set too.
      ids = DocValues.unwrapSingleton(DocValues.getSortedSet(reader, Fields.ID));
    }
    if (!ids.advanceExact(doc)) {
      throw missing(Fields.ID, doc);
    }
    return ids.lookupOrd(ids.ordValue());
  }

  public BytesRef payload(int doc) throws IOException {
    return oldSpellings.current(doc, required(payloads, doc));
  }

  /** Whether the doc's codes are those of another graph than {@link #payload} gives. */
  public boolean hasStaleCodes(int doc) throws IOException {
    return oldSpellings.contains(doc);
  }

  public byte[] payloadCopy(int doc) throws IOException {
    return BytesRef.deepCopyOf(payload(doc)).bytes;
  }

  public Graph graph(int doc) throws IOException {
    BytesRef payload = payload(doc);
    return GraphCodec.decode(payload.bytes, payload.offset);
  }

  /** The graph in a view that lasts until the next call. */
  public PackedGraph packed(int doc) throws IOException {
    if (packed == null) {
      packed = new PackedGraph();
    }
    BytesRef payload = payload(doc);
    return packed.load(payload.bytes, payload.offset);
  }

  public Details details(int doc) throws IOException {
    return Details.read(required(details, doc));
  }

  private BytesRef required(Column column, int doc) throws IOException {
    BytesRef bytes = column.get(doc);
    if (bytes == null) {
      throw missing(column.field, doc);
    }
    return bytes;
  }

  private CorruptIndexException missing(String field, int doc) {
    return new CorruptIndexException("item " + doc + " has no " + field, reader.toString());
  }
}
