package io.kindred.index.match;

import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.PackedGraph;
import java.util.Arrays;

/** Accepts the graphs that the query contains. */
public final class InsideMatcher implements CountingMatcher {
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
    if (pair.isLoose()) {
      return search.find(plan, compileLoosely(stored, offset), effort);
    }
    compile(stored, offset);
    return plan.demands == null
        ? search.find(plan, host, effort)
        : stereo.decide(() -> search.find(plan, host, effort));
  }

  @Override
  public Decision count(byte[] stored, int offset, Effort effort, Matches matches) {
    PackedGraph host = pair.load(stored, offset).query();
    Decision decision;
    if (pair.isLoose()) {
      decision = search.count(plan, compileLoosely(stored, offset), effort, matches);
    } else {
      compile(stored, offset);
      decision = stereo.count(() -> search.count(plan, host, effort, matches));
    }
    matches.translate(0, this::inverse);
    return decision;
  }

  private PackedGraph compileLoosely(byte[] stored, int offset) {
    return LooseLabels.compile(plan, pair.stored().load(stored, offset), pair.copyOfQuery());
  }

  private void compile(byte[] stored, int offset) {
    if (!rules.ignored().isEmpty()) {
      pair.load(GraphCodec.encode(rules.strip(GraphCodec.decode(stored, offset))), 0);
    }
    if (rules.stereo() && pair.stored().hasDetails()) {
      plan.compile(pair.stored(), null, oriented);
      stereo.prepare(pair.stored(), plan, pair.query());
    } else {
      plan.compile(pair.stored(), null);
    }
  }

  @Override
  public int[] mapping() {
    return inverse(search.mapping(plan));
  }

  private int[] inverse(int[] images) {
    int[] mapping = new int[pair.query().nodeCount()];
    Arrays.fill(mapping, -1);
    for (int node = 0; node < images.length; node++) {
      mapping[images[node]] = node;
    }
    return mapping;
  }
}
