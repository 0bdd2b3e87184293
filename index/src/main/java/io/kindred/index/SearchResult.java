package io.kindred.index;

import io.kindred.storage.PublicApi;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The answer to a search.
 *
 * <p>Only Kindred implements this interface, and later releases may add methods.
 */
@PublicApi
public interface SearchResult {
  Mode mode();

  /** Best first; ties in the order of their ids. */
  List<Hit> hits();

  /** The number of hits that exist, or at least exist: see {@link #totalIsExact}. */
  long total();

  boolean totalIsExact();

  /** False if the deadline or a size limit left something undecided, so hits may be missing. */
  boolean complete();

  /** The ids of up to a thousand items that could not be decided. */
  List<String> undecided();

  /**
   * What {@link SearchRequest.Builder#cursor} takes for the next page; empty after the last. The
   * next page may turn out empty where this search stopped early.
   */
  Optional<String> cursor();

  /**
   * For each name asked for, its commonest values among all hits, not only this page's. A search
   * that only ranks has no hits but those that it returns.
   */
  Map<String, List<FacetCount>> facets();

  /** The number of items that were re-ranked or verified. */
  long candidates();

  /** The number of items that went through an exact algorithm. */
  long verified();

  /** What the user should know of this answer, such as that the encoder is untrained. */
  List<String> warnings();

  /** From reading the query to the finished answer. */
  Duration took();
}
