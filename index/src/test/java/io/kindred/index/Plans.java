package io.kindred.index;

import io.kindred.index.search.CollectionView;
import io.kindred.index.search.SearchPlan;
import java.io.IOException;

/** What a client of a cluster makes of a request, for tests outside this package. */
public final class Plans {
  private Plans() {}

  public static SearchPlan of(SearchRequest request, CollectionView view) throws IOException {
    return new SearchPlan(view.manifest(), request.query.resolver.resolve(view), request.options);
  }

  public static CollectionView view(KindredCollection collection) throws IOException {
    return collection.home.view();
  }
}
