package io.kindred.embedders.nnformer;

import io.kindred.embedders.baseline.Neighbourhoods;
import io.kindred.embedders.graph.PairCollector;
import io.kindred.embedders.nn.Attention;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Which tokens of a batch read which. The nodes come first; then each graph's class token; then
 * each graph's size token. Masks are formed on the nodes alone, and no node reads a token: a token
 * that were every node's neighbour would make all nodes siblings.
 *
 * @param masks for {@link SiblingAttention}
 * @param branches for {@link GraphFeedForward}
 */
record Wiring(Attention masks, List<Neighbourhoods> branches) {
  /** One graph's {@link Dag#mask} for each head, and its {@link Dag#rows} for each branch. */
  record Relations(List<int[][]> masks, List<int[][]> branches) {
    int nodeCount() {
      return masks.get(0).length;
    }
  }

  /** Joins graphs that each have this many tokens beside their nodes. */
  static Wiring of(List<Relations> graphs, int tokensPerGraph) {
    int nodes = graphs.stream().mapToInt(Relations::nodeCount).sum();
    int tokens = nodes + tokensPerGraph * graphs.size();
    PairCollector visible = new PairCollector();
    int first = 0;
    for (int graph = 0; graph < graphs.size(); graph++) {
      Relations own = graphs.get(graph);
      for (int head = 0; head < SiblingAttention.HEADS; head++) {
        int[][] mask = own.masks.get(head % own.masks.size());
        for (int node = 0; node < mask.length; node++) {
          for (int other : mask[node]) {
            see(visible, head, first + node, first + other);
          }
        }
        for (int token = nodes + graph; token < tokens; token += graphs.size()) {
          for (int node = first; node < first + mask.length; node++) {
            see(visible, head, token, node);
          }
          for (int other = nodes + graph; other < tokens; other += graphs.size()) {
            see(visible, head, token, other);
          }
        }
      }
      first += own.nodeCount();
    }
    return new Wiring(
        visible.attention(),
        IntStream.range(0, graphs.get(0).branches.size())
            .mapToObj(branch -> arcs(graphs, branch, tokens))
            .toList());
  }

  private static void see(PairCollector visible, int head, int query, int key) {
    visible.add(SiblingAttention.row(query, head), SiblingAttention.row(key, head));
  }

  private static Neighbourhoods arcs(List<Relations> graphs, int branch, int tokens) {
    PairCollector ends = new PairCollector();
    int first = 0;
    for (Relations graph : graphs) {
      int[][] rows = graph.branches.get(branch);
      for (int node = 0; node < rows.length; node++) {
        for (int other : rows[node]) {
          ends.add(first + other, first + node);
        }
      }
      first += rows.length;
    }
    int[] sources = ends.firsts();
    return new Neighbourhoods(sources, ends.seconds(), new int[sources.length], tokens);
  }
}
