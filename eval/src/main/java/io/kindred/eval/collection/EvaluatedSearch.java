package io.kindred.eval.collection;

import io.kindred.index.EditCosts;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Mode;
import io.kindred.index.SearchRequest;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The search that is evaluated.
 *
 * @param k the hits that a user reads
 * @param encoder null for the newest that suits the mode
 * @param costs for {@link Mode#EDIT}; null for unit costs
 * @param timeout for each search
 */
public record EvaluatedSearch(
    Mode mode, int k, @Nullable String encoder, @Nullable EditCosts costs, Duration timeout) {
  public EvaluatedSearch {
    if (k < 1) {
      throw new InvalidRequestException("k must be at least 1, not " + k);
    }
  }

  /** Whether an exact algorithm answers this mode. */
  boolean hasExactAnswer() {
    return mode == Mode.CONTAINS || mode == Mode.INSIDE || mode == Mode.EDIT;
  }

  /** The mode's own search, for enough hits that k remain without the query itself. */
  SearchRequest.Builder plain(NamedQuery query) {
    SearchRequest.Builder request = SearchRequest.of(query.query()).mode(mode).timeout(timeout);
    Optional.ofNullable(costs).ifPresent(request::costs);
    return request.k(query.stored() && k < Integer.MAX_VALUE ? k + 1 : k);
  }

  /** The search through hash buckets. */
  SearchRequest.Builder approximate(NamedQuery query) {
    SearchRequest.Builder request = plain(query).approximate(hasExactAnswer());
    Optional.ofNullable(encoder).ifPresent(request::encoder);
    return request;
  }
}
