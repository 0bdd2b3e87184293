package io.kindred.index.match;

import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Molecules;
import io.kindred.storage.graph.PackedGraph;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Accepts the graphs that contain the query. */
public final class ContainsMatcher implements CountingMatcher {
  private final GraphPair pair;
  private final SubgraphSearch search;
  private final MatchPlan plan = new MatchPlan();
  private final int[] hydrogens;
  private @Nullable PackedGraph planned;

  public ContainsMatcher(Graph query, boolean induced) {
    pair = new GraphPair(query);
    search = new SubgraphSearch(induced);
    hydrogens = new int[query.nodeCount()];
    Arrays.setAll(hydrogens, node -> Molecules.atom(query, node).writtenHydrogens());
  }

  @Override
  public Decision test(byte[] stored, int offset, Effort effort) {
    return search.find(plan, load(stored, offset), effort);
  }

  @Override
  public Decision count(byte[] stored, int offset, Effort effort, Matches matches) {
    return search.count(plan, load(stored, offset), effort, matches);
  }

  private PackedGraph load(byte[] stored, int offset) {
    PackedGraph pattern = pair.load(stored, offset).query();
    if (pair.isLoose()) {
      planned = null;
      return LooseLabels.compile(plan, pair.copyOfQuery(), pair.stored().load(stored, offset));
    }
    if (pattern != planned) {
      plan.compile(pattern, hydrogens);
      planned = pattern;
    }
    return pair.stored();
  }

  @Override
  public int[] mapping() {
    return search.mapping(plan);
  }
}
