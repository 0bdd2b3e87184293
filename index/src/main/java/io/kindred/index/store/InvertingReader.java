package io.kindred.index.store;

import io.kindred.index.postings.InvertedTermsEnum;
import io.kindred.index.postings.NumericTerms;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.ByteVectorValues;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.DocValuesType;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.FieldInfos;
import org.apache.lucene.index.FilterLeafReader;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.index.VectorEncoding;
import org.apache.lucene.index.VectorSimilarityFunction;
import org.jspecify.annotations.Nullable;

/**
 * Shows a staged segment's packed {@link NumericTerms} as postings, for {@link
 * IndexWriter#addIndexes}. A molecule has some 500 terms from a small range, and a counting sort
 * inverts those several times faster than Lucene's general term hash. Staged vectors of a {@link
 * NeighbourGraph} show as vectors.
 */
public final class InvertingReader extends FilterLeafReader {
  private final FieldInfos fields;
  private final int mostPostings;

  public InvertingReader(LeafReader staged, int mostPostings) throws IOException {
    super(staged);
    this.mostPostings = mostPostings;
    List<FieldInfo> infos = new ArrayList<>();
    for (FieldInfo info : staged.getFieldInfos()) {
      if (info.name.startsWith(NumericTerms.PACKED)) {
        infos.add(unstaged(info, NumericTerms.PACKED, IndexOptions.DOCS, 0));
      } else if (info.name.startsWith(NeighbourGraph.STAGED)) {
        BinaryDocValues vectors = DocValues.getBinary(staged, info.name);
        vectors.nextDoc();
        infos.add(
            unstaged(info, NeighbourGraph.STAGED, IndexOptions.NONE, vectors.binaryValue().length));
      } else {
        infos.add(info);
      }
    }
    fields = new FieldInfos(infos.toArray(FieldInfo[]::new));
  }

  private static FieldInfo unstaged(
      FieldInfo staged, String mark, IndexOptions postings, int vectorDimension) {
    return new FieldInfo(
        staged.name.substring(mark.length()),
        staged.number,
        /* storeTermVector= */ false,
        /* omitNorms= */ true,
        /* storePayloads= */ false,
        postings,
        DocValuesType.NONE,
        /* dvGen= */ -1,
        new HashMap<>(),
        /* pointDimensionCount= */ 0,
        /* pointIndexDimensionCount= */ 0,
        /* pointNumBytes= */ 0,
        vectorDimension,
        VectorEncoding.BYTE,
        VectorSimilarityFunction.EUCLIDEAN,
        /* softDeletesField= */ false,
        /* isParentField= */ false);
  }

  @Override
  public ByteVectorValues getByteVectorValues(String field) throws IOException {
    return new NeighbourGraph.StagedVectors(
        DocValues.getBinary(in, NeighbourGraph.STAGED + field),
        fields.fieldInfo(field).getVectorDimension());
  }

  @Override
  public FieldInfos getFieldInfos() {
    return fields;
  }

  @Override
  public @Nullable Terms terms(String field) throws IOException {
    String packed = NumericTerms.PACKED + field;
    if (in.getFieldInfos().fieldInfo(packed) == null) {
      return in.terms(field);
    }
    // The empty terms supply the rest: no frequencies, no positions, and no statistics.
    return new FilterTerms(Terms.getTerms(in, packed)) {
      @Override
      public TermsEnum iterator() throws IOException {
        return new InvertedTermsEnum(getDelegate(), packed, mostPostings);
      }
    };
  }

  @Override
  public @Nullable CacheHelper getCoreCacheHelper() {
    return null;
  }

  @Override
  public @Nullable CacheHelper getReaderCacheHelper() {
    return null;
  }
}
