package io.kindred.index.match;

import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.PackedGraph;
import java.util.Arrays;

/** Accepts the graphs that the query contains. */
public final class InsideMatcher implements Matcher {
  private final GraphPair pair;
  private final SubgraphSearch search;
  private final MatchPlan plan = new MatchPlan();

  private final MatchRules rules;
  private final StereoCheck stereo = StereoCheck.stated(null);
  private final Demands oriented =
      new Demands() {
        @Override
        public boolean admits(int step, int[] images) {
          return stereo.admits(step, images);
        }

        @Override
        public boolean alike(int node, int other) {
          return false;
        }
      };

  public InsideMatcher(Graph query, boolean induced) {
    this(query, induced, MatchRules.USUAL);
  }

  public InsideMatcher(Graph query, boolean induced, MatchRules rules) {
    this.rules = rules;
    pair = new GraphPair(query);
    search = new SubgraphSearch(induced);
  }

  @Override
  public Decision test(byte[] stored, int offset, Effort effort) {
    PackedGraph host = pair.load(stored, offset).query();
    if (pair.stored().nodeCount() > host.nodeCount()) {
      return Decision.NO;
    }
    if (!rules.ignored().isEmpty()) {
      pair.load(GraphCodec.encode(rules.strip(GraphCodec.decode(stored, offset))), 0);
    }
    if (rules.stereo() && pair.stored().hasDetails()) {
      plan.compile(pair.stored(), null, oriented);
      stereo.prepare(pair.stored(), plan, host);
      return stereo.decide(() -> search.find(plan, host, effort));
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
