package io.kindred.embedders.graph;

import static io.kindred.storage.SplitMix64.GOLDEN;

import io.kindred.storage.SplitMix64;
import io.kindred.storage.graph.Graph;
import java.util.Arrays;

/**
 * Colour refinement on one graph. A colour is a 64-bit hash of all that is known of a node, so it
 * does not depend on the nodes' numbers. Stored codes depend on these hashes: never change them.
 */
final class Colouring {

  private final long[] initial;

  /** Node n's entries run from {@code starts[n]} up to {@code starts[n + 1]}; an edge has two. */
  private final int[] starts;

  private final int[] neighbours;

  /** Each entry's label and direction. */
  private final long[] kinds;

  private long work;

  /** Tells nodes apart by their labels and their rows of attributes. */
  Colouring(Graph graph, float[] attributes) {
    int nodes = graph.nodeCount();
    int width = attributes.length / Math.max(1, nodes);
    initial = new long[nodes];
    for (int node = 0; node < nodes; node++) {
      initial[node] = hash(graph.nodeLabel(node));
      for (int i = node * width; i < (node + 1) * width; i++) {
        initial[node] = mix(initial[node], Float.floatToIntBits(attributes[i]));
      }
    }
    starts = new int[nodes + 1];
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      starts[graph.source(edge)]++;
      starts[graph.target(edge)]++;
    }
    for (int node = 0; node < nodes; node++) {
      starts[node + 1] += starts[node];
    }
    neighbours = new int[starts[nodes]];
    kinds = new long[starts[nodes]];
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      long label = hash(graph.edgeLabel(edge));
      long kind = graph.source(edge) == graph.target(edge) ? mix(label, 1) : label;
      enter(graph.source(edge), graph.target(edge), kind);
      enter(graph.target(edge), graph.source(edge), graph.isDirected() ? mix(kind, 2) : kind);
    }
  }

  private void enter(int node, int neighbour, long kind) {
    neighbours[--starts[node]] = neighbour;
    kinds[starts[node]] = kind;
  }

  long[] initial() {
    return initial.clone();
  }

  /** The nodes and ends of edges that have been visited so far. */
  long work() {
    return work;
  }

  /** Refines until no class of equal colours splits, or the work reaches a limit. */
  long[] refine(long[] start, long mostWork) {
    long[] colours = start;
    int before = 0;
    int classes = classCount(colours);
    while (classes > before && classes < colours.length && work < mostWork) {
      colours = round(colours);
      before = classes;
      classes = classCount(colours);
    }
    return colours;
  }

  /** For colours that all differ, a hash of the whole coloured graph. */
  long certificate(long[] colours) {
    return Arrays.stream(round(colours)).sum();
  }

  private long[] round(long[] colours) {
    long[] next = new long[colours.length];
    for (int node = 0; node < next.length; node++) {
      long around = 0;
      for (int i = starts[node]; i < starts[node + 1]; i++) {
        around += mix(colours[neighbours[i]], kinds[i]);
      }
      next[node] = mix(colours[node], around);
    }
    work += next.length + neighbours.length;
    return next;
  }

  /** Whether exchanging two nodes of one colour leaves the graph as it is. */
  boolean areTwins(int first, int second) {
    return surroundings(first, second) == surroundings(second, first);
  }

  private long surroundings(int node, int partner) {
    long sum = 0;
    for (int i = starts[node]; i < starts[node + 1]; i++) {
      int other = neighbours[i];
      sum += mix(kinds[i], other == node ? -1 : other == partner ? -2 : other);
    }
    return sum;
  }

  private static int classCount(long[] colours) {
    long[] sorted = colours.clone();
    Arrays.sort(sorted);
    int classes = 0;
    for (int i = 0; i < sorted.length; i++) {
      classes += i == 0 || sorted[i] != sorted[i - 1] ? 1 : 0;
    }
    return classes;
  }

  private static long hash(String label) {
    long hash = GOLDEN;
    for (int i = 0; i < label.length(); i++) {
      hash = mix(hash, label.charAt(i));
    }
    return hash;
  }

  /** A colour with one more fact. */
  static long mix(long colour, long fact) {
    return SplitMix64.mix(colour * GOLDEN + fact + 1);
  }
}
