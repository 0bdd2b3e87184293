package io.kindred.index.store;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.tokens.TokenEncoder;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.storage.graph.Graph;
import java.io.IOException;
import java.util.Arrays;
import org.apache.lucene.document.BinaryDocValuesField;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.ByteVectorValues;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.TopDocs;
import org.apache.lucene.search.TotalHits;
import org.apache.lucene.search.VectorScorer;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.BytesRef;
import org.roaringbitmap.RoaringBitmap;

/**
 * An encoder's optional HNSW graph, over the first ranks of the sorted coordinates. An item brings
 * its vector as doc values, so that the graph is built once, when its segment is published.
 */
public final class NeighbourGraph {
  /** Marks a field of staged vectors. */
  static final String STAGED = "staged-vector:";

  private static final int MOST_LEVELS = 768;

  private NeighbourGraph() {}

  /** One vector stays as it is; a graph network's ranks are cut or padded to a fixed number. */
  private static byte[] vector(SortedCoordinates coordinates, Encoder<?> encoder) {
    boolean oneVector = encoder.input() != Graph.class || encoder instanceof TokenEncoder;
    int ranks = oneVector ? 1 : Math.max(1, MOST_LEVELS / coordinates.dimension());
    return Arrays.copyOf(coordinates.levels(), ranks * coordinates.dimension());
  }

  public static IndexableField field(
      String name, SortedCoordinates coordinates, Encoder<?> encoder) {
    return new BinaryDocValuesField(
        STAGED + Fields.neighbours(name), new BytesRef(vector(coordinates, encoder)));
  }

  /** The allowed docs nearest to the query; all of them, where the graph finds them too slowly. */
  public static RoaringBitmap nearest(
      Segment segment,
      String name,
      SortedCoordinates query,
      RoaringBitmap allowed,
      int count,
      Encoder<?> encoder)
      throws IOException {
    int most = allowed.getCardinality();
    if (most <= count) {
      return allowed;
    }
    Bits accepted =
        new Bits() {
          @Override
          public boolean get(int doc) {
            return allowed.contains(doc);
          }

          @Override
          public int length() {
            return segment.maxDoc();
          }
        };
    TopDocs found =
        segment
            .reader()
            .searchNearestVectors(
                Fields.neighbours(name),
                vector(query, encoder),
                count,
                most == segment.maxDoc() ? null : accepted,
                most);
    if (found.totalHits.relation != TotalHits.Relation.EQUAL_TO || found.scoreDocs.length < count) {
      return allowed;
    }
    RoaringBitmap docs = new RoaringBitmap();
    for (ScoreDoc hit : found.scoreDocs) {
      docs.add(hit.doc);
    }
    return docs;
  }

  /** Staged doc values as the vectors that a merge reads. */
  static final class StagedVectors extends ByteVectorValues {
    private final BinaryDocValues values;
    private final int dimension;

    StagedVectors(BinaryDocValues values, int dimension) {
      this.values = values;
      this.dimension = dimension;
    }

    @Override
    public int dimension() {
      return dimension;
    }

    @Override
    public int size() {
      return (int) values.cost();
    }

    @Override
    public byte[] vectorValue() throws IOException {
      return BytesRef.deepCopyOf(values.binaryValue()).bytes;
    }

    @Override
    public VectorScorer scorer(byte[] target) {
      throw new UnsupportedOperationException("staged vectors are only copied");
    }

    @Override
    public int docID() {
      return values.docID();
    }

    @Override
    public int nextDoc() throws IOException {
      return values.nextDoc();
    }

    @Override
    public int advance(int target) throws IOException {
      return values.advance(target);
    }
  }
}
