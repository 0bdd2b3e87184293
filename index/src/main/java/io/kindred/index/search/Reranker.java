package io.kindred.index.search;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.tokens.TokenEncoder;
import io.kindred.embedders.tokens.TokenOverlap;
import io.kindred.index.store.ItemReader;
import java.io.IOException;

/** Gives a candidate of a {@link RankedSearch} its last word. Thread-safe. */
interface Reranker {
  /** Keeps the distance of the coordinates. */
  Reranker NONE = (items, doc, distance) -> ScoredDoc.Evidence.estimated(distance);

  /** Judges an item whose coordinates lie at this distance from the query's. */
  ScoredDoc.Evidence judge(ItemReader items, int doc, double distance) throws IOException;

  /** The finer score that an encoder has for the search's query, if any. */
  static Reranker of(Encoder<?> encoder, SearchContext search) {
    if (!(encoder instanceof TokenEncoder tokens)
        || search.subject instanceof ResolvedQuery.OfModel) {
      return NONE;
    }
    TokenOverlap overlap = tokens.overlapWith(search.graph());
    return (items, doc, distance) -> {
      double score = tokens.score(overlap.with(items.packed(doc)), distance);
      return ScoredDoc.Evidence.scored(score, Math.rint(1e6 * (1 - score)) / 1e6, false);
    };
  }
}
