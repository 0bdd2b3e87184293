package io.kindred.index;

import io.kindred.index.search.ResolvedQuery;
import java.util.List;

/**
 * Looks into a collection for those who show it to people. Not part of the public API. Thread-safe.
 */
public final class Contents {
  private final KindredCollection collection;

  public Contents(KindredCollection collection) {
    this.collection = collection;
  }

  /** The ids of up to so many items, evenly spaced in stored order, and so of all sizes. */
  public List<String> sample(int most) {
    return collection.read(view -> view.sample(most));
  }

  /** The first ids that start with the prefix, in order. */
  public List<String> idsStartingWith(String prefix, int most) {
    return collection.read(view -> view.idsStartingWith(prefix, most));
  }

  /** The query as a search would read it. */
  public ResolvedQuery subjectOf(Query query) {
    return collection.read(query.resolver::resolve);
  }
}
