package io.kindred.index.match;

import static java.util.Objects.requireNonNull;

import io.kindred.storage.graph.PackedGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Matches a pattern of many small parts in a small host, where backtracking would try the parts in
 * every order and every place. It lists the sets of nodes that each part can cover. Then it sweeps
 * the host, covering or skipping the first free node, and remembers each state that failed: the
 * free nodes and the parts left. A host that is nearly a tree, as molecules are, has few of those.
 */
final class PartPacking {
  private static final int MOST_NODES = 1024;
  private static final int MOST_SPOTS = 20_000;
  private static final int MOST_STATES = 100_000;
  private static final int STEPS_A_STATE = 8;

  /**
   * A component of the pattern, from its first step on.
   *
   * @param spots for each set of positions in the sweep that it can cover, its steps' images
   */
  private record Part(int from, int size, Map<BitSet, int[]> spots) {}

  /** Parts with the same spots, which need no telling apart. */
  private static final class Kind {
    final List<Part> parts = new ArrayList<>();
    final BitSet covered = new BitSet();

    /** The spots, by their first position. */
    final List<List<BitSet>> starting = new ArrayList<>();

    int left;
  }

  private final PartialMatch match;
  private final FailingSetSearch search;
  private final MatchPlan plan;
  private final PackedGraph host;
  private final List<Kind> kinds = new ArrayList<>();
  private final Set<BitSet> failed = new HashSet<>();
  private int[] positions = {};
  private int[] sweep = {};
  private int listedSteps;
  private int spotCount;
  private boolean unfit;

  PartPacking(PartialMatch match, FailingSetSearch search) {
    this.match = match;
    this.search = search;
    plan = match.plan;
    host = match.host;
  }

  /** Goes on where the last call ended. A match is left in the partial match. */
  Decision find(Effort effort) {
    if (positions.length == 0) {
      orderSweep();
    }
    while (!unfit && listedSteps < plan.size) {
      if (!listNextPart(effort)) {
        return Decision.UNDECIDED;
      }
    }
    if (unfit) {
      return Decision.UNDECIDED;
    }
    BitSet free = new BitSet();
    kinds.sort(Comparator.comparingInt(kind -> -kind.parts.get(0).size));
    for (Kind kind : kinds) {
      kind.left = kind.parts.size();
      free.or(kind.covered);
    }
    Decision decision = pack(free, plan.size, effort);
    // Demands on the whole match were left out, so only a "no" is sure to stand.
    for (int step = 0; decision == Decision.YES && step < plan.size; step++) {
      if (plan.demands != null && !plan.demands.admits(step, match.images)) {
        unfit = true;
        return Decision.UNDECIDED;
      }
    }
    return decision;
  }

  private void orderSweep() {
    match.restart(0, 0);
    BitSet waiting = new BitSet();
    for (int step = 0; step < plan.size; step++) {
      for (int place = match.domains.from(step); place < match.domains.to(step); place++) {
        waiting.set(match.domains.at(place));
      }
    }
    unfit = waiting.cardinality() > MOST_NODES;
    List<Integer> order = new ArrayList<>();
    while (!unfit && !waiting.isEmpty()) {
      order.addAll(branch(waiting.nextSetBit(0), waiting));
    }
    sweep = order.stream().mapToInt(node -> node).toArray();
    positions = new int[host.nodeCount()];
    Arrays.fill(positions, -1);
    for (int position = 0; position < sweep.length; position++) {
      positions[sweep[position]] = position;
    }
  }

  /** Depth first and short branches first, so that few covered nodes lie ahead of the sweep. */
  private List<Integer> branch(int node, BitSet waiting) {
    waiting.clear(node);
    List<List<Integer>> branches = new ArrayList<>();
    for (int arc = host.firstArc(node); arc < host.endArc(node); arc++) {
      if (waiting.get(host.neighbour(arc))) {
        branches.add(branch(host.neighbour(arc), waiting));
      }
    }
    branches.sort(Comparator.comparingInt(List::size));
    List<Integer> order = new ArrayList<>(List.of(node));
    branches.forEach(order::addAll);
    return order;
  }

  private boolean listNextPart(Effort effort) {
    int to = listedSteps + 1;
    while (to < plan.size && plan.steps[to].parent >= 0) {
      to++;
    }
    Part part = new Part(listedSteps, to - listedSteps, new LinkedHashMap<>());
    Decision stopped = search.enumerate(listedSteps, to, effort, new SpotLister(part));
    unfit = stopped == Decision.YES;
    if (stopped == Decision.NO) {
      kindOf(part).parts.add(part);
      spotCount += part.spots.size();
      listedSteps = to;
    }
    return stopped == Decision.NO;
  }

  private Kind kindOf(Part part) {
    for (Kind kind : kinds) {
      if (kind.parts.get(0).spots.keySet().equals(part.spots.keySet())) {
        return kind;
      }
    }
    Kind kind = new Kind();
    Arrays.stream(sweep).forEach(unused -> kind.starting.add(new ArrayList<>(0)));
    for (BitSet nodes : part.spots.keySet()) {
      kind.starting.get(nodes.nextSetBit(0)).add(nodes);
      kind.covered.or(nodes);
    }
    kinds.add(kind);
    return kind;
  }

  /** Places the parts that are left, which have so many nodes, on free positions. */
  private Decision pack(BitSet free, int needed, Effort effort) {
    if (needed == 0) {
      return Decision.YES;
    }
    if (!effort.spend(STEPS_A_STATE)) {
      return Decision.UNDECIDED;
    }
    BitSet state = state(free, needed);
    if (state == null || failed.contains(state)) {
      return Decision.NO;
    }
    int first = free.nextSetBit(0);
    for (Kind kind : kinds) {
      for (BitSet nodes : kind.left > 0 ? kind.starting.get(first) : List.<BitSet>of()) {
        Decision decision = cover(kind, nodes, free, needed, effort);
        if (decision != Decision.NO) {
          return decision;
        }
      }
    }
    free.clear(first);
    Decision decision = pack(free, needed, effort);
    if (decision == Decision.NO) {
      if (failed.size() == MOST_STATES) {
        failed.clear();
      }
      failed.add(state);
    }
    return decision;
  }

  /**
   * The free positions that are of use, then a bit for each part left; null if too few are free.
   */
  private @Nullable BitSet state(BitSet free, int needed) {
    BitSet state = new BitSet(sweep.length + plan.size);
    for (Kind kind : kinds) {
      if (kind.left > 0) {
        if (!kind.covered.intersects(free)) {
          return null;
        }
        state.or(kind.covered);
      }
    }
    state.and(free);
    free.and(state);
    if (state.cardinality() < needed) {
      return null;
    }
    int bit = sweep.length;
    for (Kind kind : kinds) {
      state.set(bit, bit + kind.left);
      bit += kind.parts.size();
    }
    return state;
  }

  private Decision cover(Kind kind, BitSet nodes, BitSet free, int needed, Effort effort) {
    for (int i = nodes.nextSetBit(0); i >= 0; i = nodes.nextSetBit(i + 1)) {
      if (!free.get(i)) {
        return Decision.NO;
      }
    }
    BitSet rest = (BitSet) free.clone();
    rest.andNot(nodes);
    for (int i = nodes.nextSetBit(0); match.induced && i >= 0; i = nodes.nextSetBit(i + 1)) {
      for (int arc = host.firstArc(sweep[i]); arc < host.endArc(sweep[i]); arc++) {
        if (positions[host.neighbour(arc)] >= 0) {
          rest.clear(positions[host.neighbour(arc)]);
        }
      }
    }
    Part part = kind.parts.get(--kind.left);
    Decision decision = pack(rest, needed - part.size, effort);
    kind.left++;
    if (decision == Decision.YES) {
      int[] images = requireNonNull(part.spots.get(nodes));
      System.arraycopy(images, 0, match.images, part.from, part.size);
    }
    return decision;
  }

  private final class SpotLister implements FailingSetSearch.Listener {
    private final Part part;

    SpotLister(Part part) {
      this.part = part;
    }

    @Override
    public boolean wantsImages() {
      return true;
    }

    @Override
    public boolean accept(int @Nullable [] images, long matches) {
      int[] own = Arrays.copyOfRange(requireNonNull(images), part.from, part.from + part.size);
      BitSet nodes = new BitSet(sweep.length);
      for (int node : own) {
        nodes.set(positions[node]);
      }
      part.spots.putIfAbsent(nodes, own);
      return spotCount + part.spots.size() <= MOST_SPOTS;
    }
  }
}
