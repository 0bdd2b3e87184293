package io.kindred.index;

import static java.util.Objects.requireNonNull;

import io.kindred.index.search.SearchOptions;
import io.kindred.storage.Progress;
import io.kindred.storage.PublicApi;
import java.time.Duration;

/** Which pairs of a collection's items to find. Immutable. */
@PublicApi
public final class PairsRequest {
  final SearchOptions options;
  final Progress progress;

  private PairsRequest(SearchOptions options, Progress progress) {
    this.options = options;
    this.progress = progress;
  }

  /**
   * Starts a request. {@code SAME} finds duplicates, and {@code LINEAGE} kin; the modes that rank
   * need a largest distance.
   */
  public static Builder of(Mode mode) {
    return new Builder(mode);
  }

  /** Sets the options, which are those of a {@link SearchRequest.Builder} for each item. */
  @PublicApi
  public static final class Builder {
    private final SearchRequest.Builder search = SearchRequest.of(Query.id("")).all();
    private Progress progress = Progress.NONE;

    private Builder(Mode mode) {
      search.mode(requireNonNull(mode, "mode"));
    }

    public Builder maxDistance(double distance) {
      search.maxDistance(distance);
      return this;
    }

    public Builder ignore(Ignore... differences) {
      search.ignore(differences);
      return this;
    }

    /** Both items of a pair must pass it. */
    public Builder filter(String filter) {
      search.filter(filter);
      return this;
    }

    public Builder encoder(String name) {
      search.encoder(name);
      return this;
    }

    /** For each item; by default 60 seconds. */
    public Builder timeout(Duration timeout) {
      search.timeout(timeout);
      return this;
    }

    public Builder threads(int threads) {
      search.threads(threads);
      return this;
    }

    /** A listener that throws ends the search. */
    public Builder progress(Progress progress) {
      this.progress = requireNonNull(progress, "progress");
      return this;
    }

    public PairsRequest build() {
      return new PairsRequest(search.build().options, progress);
    }
  }
}
