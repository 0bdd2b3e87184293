package io.kindred.index.filter;

import io.kindred.index.InvalidRequestException;
import io.kindred.index.Kind;
import io.kindred.index.store.Segment;
import io.kindred.index.store.Snapshot;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.Weight;
import org.roaringbitmap.RoaringBitmap;
import org.roaringbitmap.RoaringBitmapWriter;

/** Applies a filter to a collection. */
public final class Filters {
  private Filters() {}

  /** The live docs that pass, segment by segment. */
  public static List<RoaringBitmap> apply(String filter, Snapshot snapshot) throws IOException {
    IndexSearcher searcher = new IndexSearcher(snapshot.reader());
    searcher.setQueryCache(null);
    Weight weight;
    try {
      boolean graphs = snapshot.manifest().kind() == Kind.GRAPHS;
      var query =
          searcher.rewrite(FilterParser.parse(filter, MetadataFields.names(snapshot), graphs));
      weight = searcher.createWeight(query, ScoreMode.COMPLETE_NO_SCORES, 1);
    } catch (IndexSearcher.TooManyClauses e) {
      throw new InvalidRequestException("the filter has too many comparisons; list values with in");
    }
    List<RoaringBitmap> passing = new ArrayList<>();
    for (Segment segment : snapshot.segments()) {
      RoaringBitmapWriter<RoaringBitmap> writer = RoaringBitmapWriter.writer().get();
      Scorer scorer = weight.scorer(segment.leaf());
      DocIdSetIterator docs = scorer == null ? DocIdSetIterator.empty() : scorer.iterator();
      while (docs.nextDoc() != DocIdSetIterator.NO_MORE_DOCS) {
        if (segment.isLive(docs.docID())) {
          writer.add(docs.docID());
        }
      }
      passing.add(writer.get());
    }
    return passing;
  }
}
