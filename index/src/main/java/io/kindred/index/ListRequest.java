package io.kindred.index;

import io.kindred.index.search.Listing;
import io.kindred.index.search.Shown;
import io.kindred.storage.PublicApi;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which items to list. Immutable. */
@PublicApi
public final class ListRequest {
  final Listing listing;

  private ListRequest(Listing listing) {
    this.listing = listing;
  }

  /** Starts a request for the first hundred items. */
  public static Builder of() {
    return new Builder();
  }

  /** Sets the options of a request. A wrong value throws {@link InvalidRequestException}. */
  @PublicApi
  public static final class Builder {
    private static final int DEFAULT_LIMIT = 100;

    private @Nullable String filter;
    private @Nullable String after;
    private int limit = DEFAULT_LIMIT;
    private Shown shown = Shown.USUAL;

    private Builder() {}

    /** As {@link SearchRequest.Builder#filter}. */
    public Builder filter(String filter) {
      this.filter = filter.isBlank() ? null : filter;
      return this;
    }

    /** The most items on a page. */
    public Builder limit(int limit) {
      this.limit = SearchRequest.positive("limit", limit);
      return this;
    }

    /** Goes on after the page that gave out this cursor, whatever has been written since. */
    public Builder cursor(String cursor) {
      after = Listing.idIn(cursor);
      return this;
    }

    /** As {@link SearchRequest.Builder#fields}. */
    public Builder fields(List<String> names) {
      shown = shown.withFields(names);
      return this;
    }

    /** As {@link SearchRequest.Builder#facets}. */
    public Builder facets(List<String> names) {
      shown = shown.withFacets(names);
      return this;
    }

    public ListRequest build() {
      return new ListRequest(new Listing(filter, after, limit, shown, /* whole= */ false));
    }
  }
}
