package io.kindred.eval.experiment.graphhash.protocol;

import io.kindred.index.concurrent.Deadline;
import io.kindred.index.match.ContainsMatcher;
import io.kindred.index.match.Decision;
import io.kindred.index.match.Effort;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Numbers undirected graphs without labels so that just the isomorphic ones share a number. Colour
 * refinement proposes, and the exact matcher decides. Not thread-safe.
 */
final class IsomorphismClasses {
  static final int ABSENT = -1;
  private static final int ROUNDS = 4;

  private final List<Graph> graphs = new ArrayList<>();
  private final List<byte[]> packed = new ArrayList<>();
  private final Map<Long, List<Integer>> byColours = new HashMap<>();

  /** The graph's number. A new class takes the next. */
  int add(Graph graph) {
    int number = find(graph);
    if (number != ABSENT) {
      return number;
    }
    byColours.computeIfAbsent(colours(graph), key -> new ArrayList<>()).add(graphs.size());
    graphs.add(graph);
    packed.add(GraphCodec.encode(graph));
    return graphs.size() - 1;
  }

  /** The graph's number, or {@link #ABSENT}. */
  int find(Graph graph) {
    for (int number : byColours.getOrDefault(colours(graph), List.of())) {
      Graph known = graphs.get(number);
      if (known.nodeCount() == graph.nodeCount() && known.edgeCount() == graph.edgeCount()) {
        Effort unbounded = new Effort(Deadline.NONE).allow(Long.MAX_VALUE);
        if (new ContainsMatcher(graph, false).test(packed.get(number), 0, unbounded)
            == Decision.YES) {
          return number;
        }
      }
    }
    return ABSENT;
  }

  /** The first graph of each class. */
  List<Graph> graphs() {
    return Collections.unmodifiableList(graphs);
  }

  private static long colours(Graph graph) {
    long[] colours = new long[graph.nodeCount()];
    Arrays.fill(colours, 1);
    for (int round = 0; round < ROUNDS; round++) {
      long[] sums = new long[colours.length];
      for (int edge = 0; edge < graph.edgeCount(); edge++) {
        sums[graph.source(edge)] += colours[graph.target(edge)];
        sums[graph.target(edge)] += colours[graph.source(edge)];
      }
      for (int node = 0; node < colours.length; node++) {
        colours[node] = new SplittableRandom(31 * sums[node] + colours[node]).nextLong();
      }
    }
    return Arrays.stream(colours).sum();
  }
}
