package io.kindred.eval.collection;

import io.kindred.index.Hit;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.SearchRequest;
import io.kindred.index.SearchResult;
import io.kindred.storage.InputException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Judges by the exact matcher, or by a scan of every item where a mode has none. Relevant are all
 * hits of {@code contains}, {@code inside} and {@code lineage}; in {@code edit} and {@code
 * similar}, the items within a distance.
 *
 * @param maxDistance null for the distance of the k-th nearest item, so that its ties count too
 */
public record ExactJudge(
    KindredCollection collection, EvaluatedSearch question, @Nullable Double maxDistance)
    implements Judge {
  @Override
  public Map<String, Integer> grades(NamedQuery query) {
    SearchRequest.Builder request =
        question.hasExactAnswer()
            ? question.plain(query)
            : question.approximate(query).exhaustive(true);
    if (maxDistance != null) {
      request.maxDistance(maxDistance);
    } else if (Set.of(Mode.EDIT, Mode.SIMILAR, Mode.ARCHITECTURE).contains(question.mode())) {
      request.maxDistance(hits(query, request).stream().mapToDouble(Hit::distance).max().orElse(0));
    }
    return hits(query, request.all()).stream().collect(Collectors.toMap(Hit::id, hit -> 1));
  }

  private List<Hit> hits(NamedQuery query, SearchRequest.Builder request) {
    SearchResult result = collection.search(request.build());
    if (!result.complete()) {
      throw new InputException(
          "query " + query.id(), "its exact answer is incomplete; allow a longer --timeout");
    }
    return result.hits();
  }
}
