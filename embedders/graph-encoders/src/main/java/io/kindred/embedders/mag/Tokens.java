package io.kindred.embedders.mag;

import io.kindred.embedders.graph.GraphBatch;
import io.kindred.embedders.graph.GraphInput;
import io.kindred.embedders.nn.IndexPairs;
import io.kindred.storage.KindredException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A graph as a set of tokens, with the pairs of them that a masked block lets see each other. Every
 * token sees at least one.
 *
 * @param ends for edge tokens, their targets and sources
 * @param labels for edge tokens, their label numbers
 */
record Tokens(int count, IndexPairs mask, IndexPairs ends, int[] labels) {
  private static final int MOST_PAIRS = 1 << 22;

  /** The mask is the adjacency matrix. Only a node without neighbours sees itself. */
  static Tokens ofNodes(GraphInput graph) {
    IndexPairs none = new IndexPairs(new int[0], new int[0]);
    return new Tokens(graph.nodeCount(), arcsAndLoops(graph).distinct(), none, new int[0]);
  }

  /**
   * A token for each arc, which sees all arcs that share an end with it in any role, itself and its
   * reverse included. A node without edges gets a loop, so that it has a token.
   *
   * @param isolatedLabel the label number of such a loop
   */
  static Tokens ofEdges(GraphInput graph, int isolatedLabel) {
    IndexPairs ends = arcsAndLoops(graph);
    int[] labels = Arrays.copyOf(graph.arcs().labels(), ends.count());
    Arrays.fill(labels, graph.arcs().count(), labels.length, isolatedLabel);
    return new Tokens(ends.count(), sharingAnEnd(ends, graph.nodeCount()), ends, labels);
  }

  private static IndexPairs arcsAndLoops(GraphInput graph) {
    GraphBatch.Arcs arcs = graph.arcs();
    BitSet isolated = new BitSet();
    isolated.set(0, graph.nodeCount());
    Arrays.stream(arcs.sources()).forEach(isolated::clear);
    Arrays.stream(arcs.targets()).forEach(isolated::clear);
    return new IndexPairs(
        IntStream.concat(Arrays.stream(arcs.targets()), isolated.stream()).toArray(),
        IntStream.concat(Arrays.stream(arcs.sources()), isolated.stream()).toArray());
  }

  private static IndexPairs sharingAnEnd(IndexPairs ends, int nodes) {
    int[] targets = ends.receivers();
    int[] sources = ends.senders();
    IntStream.Builder[] lists = new IntStream.Builder[nodes];
    Arrays.setAll(lists, node -> IntStream.builder());
    for (int token = 0; token < ends.count(); token++) {
      lists[sources[token]].add(token);
      if (targets[token] != sources[token]) {
        lists[targets[token]].add(token);
      }
    }
    int[][] touching =
        Arrays.stream(lists).map(list -> list.build().toArray()).toArray(int[][]::new);
    if (Arrays.stream(touching).mapToLong(all -> (long) all.length * all.length).sum()
        > MOST_PAIRS) {
      throw new KindredException(
          "its edges meet in more than " + MOST_PAIRS + " pairs; tokens=nodes takes denser graphs");
    }
    IntStream.Builder queries = IntStream.builder();
    IntStream.Builder keys = IntStream.builder();
    for (int token = 0; token < ends.count(); token++) {
      int source = sources[token];
      for (int other : touching[source]) {
        queries.add(token);
        keys.add(other);
      }
      for (int other : touching[targets[token]]) {
        if (sources[other] != source && targets[other] != source) {
          queries.add(token);
          keys.add(other);
        }
      }
    }
    return new IndexPairs(queries.build().toArray(), keys.build().toArray());
  }

  /** The tokens of a batch, whose graphs have these numbers of nodes. */
  static Tokens join(List<Tokens> parts, int[] nodes) {
    int[] counts = counts(parts);
    return new Tokens(
        Arrays.stream(counts).sum(),
        IndexPairs.join(parts.stream().map(Tokens::mask).toList(), counts),
        IndexPairs.join(parts.stream().map(Tokens::ends).toList(), nodes),
        parts.stream().flatMapToInt(part -> Arrays.stream(part.labels)).toArray());
  }

  static int[] counts(List<Tokens> graphs) {
    return graphs.stream().mapToInt(Tokens::count).toArray();
  }
}
