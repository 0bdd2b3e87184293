package io.kindred.index.search;

import io.kindred.index.InvalidRequestException;
import io.kindred.index.SearchResult;
import java.io.IOException;
import java.util.function.Consumer;

/** Goes through all hits of a search on one view, holding one page of them at a time. */
public final class Pages {
  private static final int PAGE = 10_000;

  private Pages() {}

  /** Hands over each page, up to the last or the first that is incomplete. */
  public static void forEach(
      CollectionView view,
      ResolvedQuery subject,
      SearchOptions options,
      Consumer<SearchResult> pages)
      throws IOException {
    if (options.limit() == SearchOptions.COUNT
        || options.paging().cursor() != null
        || !options.shown().facets().isEmpty()) {
      throw new InvalidRequestException(
          "going through all hits takes no count and no cursor, and gives no facets");
    }
    boolean everyHit =
        options.limit() == SearchOptions.ALL
            || new SearchPlan(view.manifest(), subject, options).hasDefiniteHits();
    SearchOptions page = everyHit ? options.pageOfAll(PAGE, null) : options;
    while (true) {
      long start = System.nanoTime();
      SearchPlan question = new SearchPlan(view.manifest(), subject, page);
      SearchResult result = view.search(question, page.deadline()).toResult(question, start);
      pages.accept(result);
      if (!everyHit || !result.complete() || result.cursor().isEmpty()) {
        return;
      }
      page = options.pageOfAll(PAGE, result.cursor().get());
    }
  }
}
