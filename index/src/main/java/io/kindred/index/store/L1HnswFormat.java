package io.kindred.index.store;

import java.io.IOException;
import org.apache.lucene.codecs.KnnVectorsFormat;
import org.apache.lucene.codecs.KnnVectorsReader;
import org.apache.lucene.codecs.KnnVectorsWriter;
import org.apache.lucene.codecs.hnsw.FlatVectorsFormat;
import org.apache.lucene.codecs.lucene99.Lucene99FlatVectorsFormat;
import org.apache.lucene.codecs.lucene99.Lucene99HnswVectorsFormat;
import org.apache.lucene.codecs.lucene99.Lucene99HnswVectorsReader;
import org.apache.lucene.codecs.lucene99.Lucene99HnswVectorsWriter;
import org.apache.lucene.index.SegmentReadState;
import org.apache.lucene.index.SegmentWriteState;

/**
 * Lucene's HNSW graph under the L1 distance, which Lucene lacks, for vectors of levels. Segments
 * name this format, and Lucene finds it as a service.
 */
public final class L1HnswFormat extends KnnVectorsFormat {
  private final FlatVectorsFormat vectors = new Lucene99FlatVectorsFormat(new L1Scorer());

  public L1HnswFormat() {
    super("KindredL1Hnsw1");
  }

  @Override
  public KnnVectorsWriter fieldsWriter(SegmentWriteState state) throws IOException {
    return new Lucene99HnswVectorsWriter(
        state,
        Lucene99HnswVectorsFormat.DEFAULT_MAX_CONN,
        Lucene99HnswVectorsFormat.DEFAULT_BEAM_WIDTH,
        vectors.fieldsWriter(state),
        /* numMergeWorkers= */ 1,
        /* mergeExec= */ null);
  }

  @Override
  public KnnVectorsReader fieldsReader(SegmentReadState state) throws IOException {
    return new Lucene99HnswVectorsReader(state, vectors.fieldsReader(state));
  }

  @Override
  public int getMaxDimensions(String field) {
    return Character.MAX_VALUE;
  }
}
