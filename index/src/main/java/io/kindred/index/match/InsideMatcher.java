package io.kindred.index.match;

import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.PackedGraph;
import java.util.Arrays;

/** Accepts the graphs that the query contains. */
public final class InsideMatcher implements Matcher {
  private final GraphPair pair;
  private final SubgraphSearch search;
  private final MatchPlan plan = new MatchPlan();

  public InsideMatcher(Graph query, boolean induced) {
    pair = new GraphPair(query);
    search = new SubgraphSearch(induced);
  }

  @Override
  public Decision test(byte[] stored, int offset, Effort effort) {
    PackedGraph host = pair.load(stored, offset).query();
    if (pair.stored().nodeCount() > host.nodeCount()) {
      return Decision.NO;
    }
    plan.compile(pair.stored(), null);
    return search.find(plan, host, effort);
  }

  @Override
  public int[] mapping() {
    int[] mapping = new int[pair.query().nodeCount()];
    Arrays.fill(mapping, -1);
    for (int step = 0; step < plan.size; step++) {
      mapping[search.image(step)] = plan.steps[step].node;
    }
    return mapping;
  }
}
