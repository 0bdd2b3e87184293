package io.kindred.index;

import io.kindred.storage.PublicApi;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Items of a collection, in the order of their ids' UTF-8 bytes.
 *
 * <p>Only Kindred implements this interface, and later releases may add methods.
 */
@PublicApi
public interface ItemPage {
  List<Item> items();

  /** The items on all pages. */
  long total();

  /** What {@link ListRequest.Builder#cursor} takes for the next page; empty after the last. */
  Optional<String> cursor();

  /** For each name asked for, its commonest values on all pages. */
  Map<String, List<FacetCount>> facets();

  List<String> warnings();
}
