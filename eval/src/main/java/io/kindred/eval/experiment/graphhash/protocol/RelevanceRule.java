package io.kindred.eval.experiment.graphhash.protocol;

import io.kindred.embedders.train.Relevance;
import io.kindred.eval.experiment.graphhash.GraphSamples;
import io.kindred.index.EditCosts;
import io.kindred.index.Mode;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.index.match.ExactRelevance;
import io.kindred.storage.graph.Graph;
import org.jspecify.annotations.Nullable;

/** What makes a graph relevant to a query, with the sizes of the paper's Tables 6 and 7. */
enum RelevanceRule {
  CONTAINS("containment", null),
  EDIT("edit distance", EditCosts.parse("node-delete=2,edge-delete=2")),
  EQUAL_EDIT("edit distance at equal costs", EditCosts.UNIT);

  private final String title;

  @SuppressWarnings("ImmutableEnumChecker") // EditCosts is immutable, but not annotated.
  private final @Nullable EditCosts costs;

  RelevanceRule(String title, @Nullable EditCosts costs) {
    this.title = title;
    this.costs = costs;
  }

  GraphSamples.Nodes querySize() {
    return costs == null ? new GraphSamples.Nodes(6, 15) : new GraphSamples.Nodes(9, 14);
  }

  GraphSamples.Nodes corpusSize() {
    return costs == null ? new GraphSamples.Nodes(16, 25) : new GraphSamples.Nodes(6, 20);
  }

  Relevance exact() {
    return costs == null ? ExactRelevance.containment() : ExactRelevance.editDistance(costs);
  }

  /** The search that returns just the relevant graphs. */
  SearchRequest.Builder exactSearch(Graph query, int threshold) {
    SearchRequest.Builder request = SearchRequest.of(Query.graph(query)).all();
    return costs == null
        ? request.mode(Mode.CONTAINS)
        : request.mode(Mode.EDIT).costs(costs).maxDistance(threshold);
  }

  @Override
  public String toString() {
    return title;
  }
}
