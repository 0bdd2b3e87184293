package io.kindred.index;

import static java.util.Objects.requireNonNull;

import io.kindred.index.match.MatchRules;
import io.kindred.index.search.SearchOptions;
import io.kindred.index.search.Shown;
import io.kindred.storage.PublicApi;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A query and how to answer it. Immutable. */
@PublicApi
public final class SearchRequest {
  final Query query;
  final SearchOptions options;

  private SearchRequest(Query query, SearchOptions options) {
    this.query = query;
    this.options = options;
  }

  /** Starts a request for the ten best hits in the collection's default mode. */
  public static Builder of(Query query) {
    return new Builder(query);
  }

  /** Sets the options of a request. A wrong value throws {@link InvalidRequestException}. */
  @PublicApi
  public static final class Builder {
    private static final int DEFAULT_K = 10;

    private final Query query;
    private @Nullable Mode mode;
    private @Nullable Integer k;
    private boolean induced;
    private int matches = SearchOptions.NO_MATCHES;
    private MatchRules rules = MatchRules.USUAL;
    private double maxDistance = Double.POSITIVE_INFINITY;
    private @Nullable EditCosts costs;
    private boolean approximate;
    private boolean exhaustive;
    private int candidates;
    private @Nullable String encoder;
    private @Nullable String filter;
    private SearchOptions.@Nullable Sort sort;
    private Shown shown = Shown.USUAL;
    int mostOfAll = SearchOptions.ALL;
    private @Nullable String cursor;
    private BooleanSupplier cancelled = () -> false;
    private Duration timeout = Duration.ofSeconds(60);
    private int threads = Runtime.getRuntime().availableProcessors();

    private Builder(Query query) {
      this.query = requireNonNull(query, "query");
    }

    /** By default {@code SIMILAR} for graphs, {@code CONTAINS} for SMARTS, else {@code LINEAGE}. */
    public Builder mode(Mode mode) {
      this.mode = mode;
      return this;
    }

    /** The most hits to return: by default 10, or all within {@link #maxDistance}. */
    public Builder k(int k) {
      this.k = positive("k", k);
      return this;
    }

    /** Returns every hit. */
    public Builder all() {
      k = SearchOptions.ALL;
      return this;
    }

    /** Returns no hits, only their number. */
    public Builder count() {
      k = SearchOptions.COUNT;
      return this;
    }

    /** In {@code CONTAINS} and {@code INSIDE}, allows no further edge among the matched nodes. */
    public Builder induced(boolean induced) {
      this.induced = induced;
      return this;
    }

    /**
     * In {@code CONTAINS} and {@code INSIDE}, gives each hit its {@link Hit#matchCount} and up to
     * so many {@link Hit#mappings}, which may be 0.
     */
    public Builder matches(int mappings) {
      if (mappings < 0) {
        throw new InvalidRequestException("matches must be 0 or more, not " + mappings);
      }
      matches = mappings;
      return this;
    }

    /** As {@link #matches}, with every mapping that fits in the reply. */
    public Builder allMatches() {
      return matches(SearchOptions.ALL);
    }

    /**
     * In {@code CONTAINS} and {@code INSIDE}, the stereo that the contained molecule states must
     * hold.
     */
    public Builder stereo(boolean stereo) {
      rules = new MatchRules(stereo, rules.ignored());
      return this;
    }

    /**
     * The differences to overlook: any in {@code SAME}; charge, isotope and tautomer in {@code
     * CONTAINS}; charge and isotope in {@code INSIDE}.
     */
    public Builder ignore(Ignore... differences) {
      rules = new MatchRules(rules.stereo(), Set.copyOf(List.of(differences)));
      return this;
    }

    /** In the modes that rank by a distance, the largest distance of a hit. */
    public Builder maxDistance(double distance) {
      if (!(distance >= 0)) {
        throw new InvalidRequestException("the largest distance must be 0 or more: " + distance);
      }
      maxDistance = distance;
      return this;
    }

    /** In {@code EDIT}, the cost of each edit. */
    public Builder costs(EditCosts costs) {
      this.costs = costs;
      return this;
    }

    /**
     * Answers {@code CONTAINS} or {@code EDIT} within a budget, and ranks near misses too. With an
     * {@link #encoder} that was trained for the mode, it ranks by that alone and verifies nothing.
     */
    public Builder approximate(boolean approximate) {
      this.approximate = approximate;
      return this;
    }

    /** Looks at every item and uses no index: the reference for all shortcuts. */
    public Builder exhaustive(boolean exhaustive) {
      this.exhaustive = exhaustive;
      return this;
    }

    /** How many items an approximate search takes from the buckets to rank or verify. */
    public Builder candidates(int candidates) {
      this.candidates = positive("candidates", candidates);
      return this;
    }

    /** The collection's encoder to use; by default the newest that suits the mode. */
    public Builder encoder(String name) {
      encoder = name;
      return this;
    }

    /** A condition on metadata, such as {@code logp < 3 and not source in ("zinc", "nci")}. */
    public Builder filter(String filter) {
      this.filter = filter.isBlank() ? null : filter;
      return this;
    }

    /**
     * Orders hits by a metadata value, those without one last. Where a search has a definite set of
     * hits, the first k of them in this order are returned; else its k best are reordered.
     */
    public Builder sortBy(String name, boolean descending) {
      sort = new SearchOptions.Sort(name, descending);
      return this;
    }

    /** The metadata that hits carry, by default all. A molecule's properties may be chosen too. */
    public Builder fields(List<String> names) {
      shown = shown.withFields(names);
      return this;
    }

    /** The metadata names whose values {@link SearchResult#facets} counts. */
    public Builder facets(List<String> names) {
      shown = shown.withFacets(names);
      return this;
    }

    /**
     * Goes on after the page that gave out this {@link SearchResult#cursor}. The query, the mode,
     * the filter and the sort must be the same as there; k may differ.
     */
    public Builder cursor(String cursor) {
      this.cursor = requireNonNull(cursor, "cursor");
      return this;
    }

    /**
     * Ends the search as its timeout would, once the condition holds. It is asked often and from
     * many threads, and must stay true once it is.
     */
    public Builder cancelWhen(BooleanSupplier condition) {
      cancelled = requireNonNull(condition, "condition");
      return this;
    }

    /** The time after which the search returns what it has; by default 60 seconds. */
    public Builder timeout(Duration timeout) {
      if (timeout.isNegative() || timeout.isZero()) {
        throw new InvalidRequestException("the timeout must be longer than 0");
      }
      this.timeout = timeout;
      return this;
    }

    /** The most threads that a long search may use; by default one for each processor. */
    public Builder threads(int threads) {
      this.threads = positive("threads", threads);
      return this;
    }

    public SearchRequest build() {
      int limit = k != null ? k : Double.isFinite(maxDistance) ? SearchOptions.ALL : DEFAULT_K;
      return new SearchRequest(
          query,
          new SearchOptions(
              mode,
              limit == SearchOptions.ALL ? mostOfAll : limit,
              induced,
              matches,
              rules,
              maxDistance,
              costs,
              approximate,
              exhaustive,
              candidates,
              encoder,
              filter,
              sort,
              shown,
              new SearchOptions.Paging(cursor, query.identity, limit == SearchOptions.ALL),
              timeout,
              cancelled,
              threads));
    }
  }

  static int positive(String name, int value) {
    if (value < 1) {
      throw new InvalidRequestException(name + " must be at least 1, not " + value);
    }
    return value;
  }
}
