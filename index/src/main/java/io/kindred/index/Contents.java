package io.kindred.index;

import io.kindred.embedders.tokens.TokenEncoder;
import io.kindred.embedders.tokens.TokenOverlap;
import io.kindred.index.search.ResolvedQuery;
import io.kindred.index.search.SearchPlan;
import io.kindred.storage.graph.Graph;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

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

  /** What {@code similar} compares graphs with this one by, if its encoder has tokens. */
  public Optional<TokenOverlap> overlapWith(Graph query, @Nullable String encoder) {
    SearchRequest.Builder request = SearchRequest.of(Query.graph(query));
    Optional.ofNullable(encoder).ifPresent(request::encoder);
    return collection.read(
        view -> {
          SearchPlan plan =
              new SearchPlan(
                  view.manifest(), new ResolvedQuery.OfGraph(query), request.build().options);
          return view.load(plan.encoder()) instanceof TokenEncoder tokens
              ? Optional.of(tokens.overlapWith(query))
              : Optional.empty();
        });
  }
}
