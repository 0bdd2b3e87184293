package io.kindred.index.store;

import io.kindred.index.Kind;
import io.kindred.index.postings.PostingsCache;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.PackedGraph;
import io.kindred.storage.graph.chem.Spellings;
import java.io.IOException;
import java.util.Optional;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.util.BytesRef;
import org.roaringbitmap.RoaringBitmap;

/**
 * The molecules of a format-1 segment that were stored with a group in another than its usual
 * {@link Spellings spelling}. Readers hand them out respelled; their terms and codes are still
 * those of the old graph, so no screen may rely on them. They are found by one pass over a block.
 * Thread-safe.
 */
public final class OldSpellings {
  private final LeafReader reader;
  private final boolean possible;
  private final int cacheField;

  OldSpellings(LeafReader reader, SegmentTables tables, Manifest manifest) {
    this.reader = reader;
    possible = manifest.format() == 1 && manifest.kind() == Kind.GRAPHS;
    cacheField = possible ? tables.fieldNumber("old spellings") : 0;
  }

  /** Those in one {@link TermReader#BLOCK_DOCS block}. Shared: do not change it. */
  public RoaringBitmap docs(int block) throws IOException {
    RoaringBitmap docs =
        possible ? PostingsCache.SHARED.get(cacheField, 0, block) : new RoaringBitmap();
    if (docs == null) {
      docs = find(block * TermReader.BLOCK_DOCS);
      PostingsCache.SHARED.put(cacheField, 0, block, docs);
    }
    return docs;
  }

  public boolean contains(int doc) throws IOException {
    return possible && docs(doc / TermReader.BLOCK_DOCS).contains(doc);
  }

  private RoaringBitmap find(int start) throws IOException {
    RoaringBitmap docs = new RoaringBitmap();
    PackedGraph graph = new PackedGraph();
    BinaryDocValues payloads = DocValues.getBinary(reader, Fields.PAYLOAD);
    for (int doc = payloads.advance(start);
        doc - start < TermReader.BLOCK_DOCS;
        doc = payloads.nextDoc()) {
      BytesRef stored = payloads.binaryValue();
      if (Spellings.mayChange(graph.load(stored.bytes, stored.offset))
          && respelled(stored).isPresent()) {
        docs.add(doc);
      }
    }
    return docs;
  }

  /** The doc's stored graph as searches see it. */
  BytesRef current(int doc, BytesRef stored) throws IOException {
    return contains(doc)
        ? new BytesRef(GraphCodec.encode(respelled(stored).orElseThrow()))
        : stored;
  }

  private static Optional<Graph> respelled(BytesRef stored) {
    return Spellings.unified(GraphCodec.decode(stored.bytes, stored.offset));
  }
}
