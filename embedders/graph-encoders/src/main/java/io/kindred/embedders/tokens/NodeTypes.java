package io.kindred.embedders.tokens;

import io.kindred.storage.SplitMix64;
import io.kindred.storage.graph.CommonLabels;
import io.kindred.storage.graph.PackedGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Three descriptions of each node and one of each arc, as hashes. The <i>label</i> is the node's
 * own, unless that is free text. The <i>type</i> adds the degree, whether the node lies on a cycle,
 * and an atom's hydrogens and charge. The <i>role</i> is an atom's {@link AtomRoles role}, and in
 * other graphs the label. Not thread-safe.
 */
final class NodeTypes {
  private static final long[] NO_WORDS = {};

  /** Larger degrees are told apart by their order of magnitude only. */
  private static final int EXACT_DEGREES = 32;

  long[] labels = {};
  long[] types = {};
  long[] roles = {};
  long[] arcs = {};

  private final Cycles cycles = new Cycles();

  /** By the graph's number for a label, less the common ones. */
  private final List<long[]> words = new ArrayList<>();

  /** Whether the graph has free text, and its labels are split by {@link LabelWords#ofText}. */
  boolean isText;

  void describe(PackedGraph graph, boolean readsText) {
    if (labels.length < graph.nodeCount()) {
      labels = new long[PackedGraph.roomFor(graph.nodeCount())];
      types = new long[labels.length];
      roles = new long[labels.length];
    }
    if (arcs.length < graph.arcCount()) {
      arcs = new long[PackedGraph.roomFor(graph.arcCount())];
    }
    graph.loadAtoms();
    cycles.find(graph);
    words.clear();
    isText = false;
    if (readsText && !graph.isMolecule() && hasFreeText(graph)) {
      words.clear();
      isText = true;
    }
    for (int node = 0; node < graph.nodeCount(); node++) {
      int incoming = 0;
      for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
        int direction = graph.code(arc) & PackedGraph.DIRECTION_MASK;
        arcs[arc] = combine(name(graph, graph.arcLabel(arc)), direction);
        incoming += direction == PackedGraph.IN ? 1 : 0;
      }
      labels[node] = combine(name(graph, graph.label(node)), 0);
      long degrees =
          (long) rounded(graph.degree(node) - incoming) << Integer.SIZE | rounded(incoming);
      long atom = (long) graph.charge(node) << Integer.SIZE | graph.hydrogens(node) << 1;
      types[node] = combine(combine(labels[node], degrees), atom | (isOnCycle(node) ? 1 : 0));
      roles[node] = graph.isMolecule() ? combine(-1, AtomRoles.of(graph, node)) : labels[node];
    }
  }

  private boolean hasFreeText(PackedGraph graph) {
    return IntStream.range(0, graph.nodeCount())
        .anyMatch(node -> words(graph, graph.label(node)).length > LabelWords.MOST_IN_A_NAME);
  }

  boolean isOnCycle(int node) {
    return cycles.passThrough(node);
  }

  private static int rounded(int degree) {
    return degree <= EXACT_DEGREES ? degree : Integer.highestOneBit(degree);
  }

  private long name(PackedGraph graph, int label) {
    long[] own = words(graph, label);
    if (own.length > LabelWords.MOST_IN_A_NAME) {
      return CommonLabels.NONE;
    }
    return isText && own.length > 1
        ? Arrays.stream(own).reduce(0, NodeTypes::combine)
        : graph.labelHash(label);
  }

  /** The words of one of the graph's labels; none for an element or a small number. */
  long[] words(PackedGraph graph, int label) {
    int own = label - CommonLabels.COUNT;
    while (words.size() <= own) {
      String text = graph.labelText(CommonLabels.COUNT + words.size());
      words.add(isText ? LabelWords.ofText(text) : LabelWords.of(text));
    }
    return own < 0 ? NO_WORDS : words.get(own);
  }

  /** A hash of two values in their order. */
  static long combine(long first, long second) {
    return SplitMix64.mix(first * SplitMix64.GOLDEN + second + 1);
  }
}
