package io.kindred.index.filter;

import io.kindred.index.InvalidRequestException;
import io.kindred.index.Kind;
import io.kindred.index.store.Snapshot;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.MultiReader;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.roaringbitmap.RoaringBitmap;

/** Applies a filter to a collection. */
public final class Filters {
  private Filters() {}

  /** The live docs that pass, segment by segment. */
  public static List<RoaringBitmap> apply(String filter, Snapshot snapshot) throws IOException {
    return snapshot.matching(parse(filter, snapshot));
  }

  /** The filter as a query, for the names that the snapshot's items have. */
  public static Query parse(String filter, Snapshot snapshot) throws IOException {
    boolean graphs = snapshot.manifest().kind() == Kind.GRAPHS;
    try {
      Query query = FilterParser.parse(filter, MetadataFields.names(snapshot), graphs);
      // Only a rewrite counts the clauses of all levels together.
      new IndexSearcher(new MultiReader()).rewrite(query);
      return query;
    } catch (IndexSearcher.TooManyClauses e) {
      throw new InvalidRequestException("the filter has too many comparisons; list values with in");
    }
  }
}
