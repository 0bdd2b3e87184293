package io.kindred.embedders.graph;

import static io.kindred.storage.SplitMix64.GOLDEN;

import java.util.Arrays;

/**
 * Orders arcs by the colours that Weisfeiler-Leman refinement gives their ends. Float sums depend
 * on their order; two arcs of one node that tie here carry equal messages, so every sum comes out
 * the same however the nodes are numbered.
 */
final class ArcOrder {

  private ArcOrder() {}

  /** Orders the arcs for a network of this many layers, whose last reads one refinement fewer. */
  static GraphBatch canonical(GraphBatch graph, int layers) {
    GraphBatch.Arcs arcs = graph.arcs();
    int[] nodeLabels = graph.nodeLabels();
    float[] structure = graph.structure();
    long[] colours = new long[nodeLabels.length];
    for (int node = 0; node < colours.length; node++) {
      long colour = nodeLabels[node];
      for (int i = 0; i < GraphBatch.STRUCTURE_WIDTH; i++) {
        float feature = structure[node * GraphBatch.STRUCTURE_WIDTH + i];
        colour = colour * GOLDEN + Float.floatToRawIntBits(feature);
      }
      colours[node] = mix(colour);
    }
    for (int round = 1; round < layers; round++) {
      colours = refine(colours, arcs);
    }
    long numberBits = 2L * Integer.highestOneBit(arcs.count()) - 1;
    long[] keys = new long[arcs.count()];
    for (int arc = 0; arc < keys.length; arc++) {
      keys[arc] = (colourOf(arcs, arc, colours) & ~numberBits) | arc;
    }
    Arrays.sort(keys);
    GraphBatch.Arcs ordered = GraphBatch.Arcs.allocate(keys.length);
    for (int i = 0; i < keys.length; i++) {
      int arc = (int) (keys[i] & numberBits);
      ordered.set(i, arcs.sources()[arc], arcs.targets()[arc], arcs.labels()[arc]);
    }
    return new GraphBatch(
        graph.sizes(), nodeLabels, structure, graph.attributes(), ordered, graph.undirected());
  }

  private static long[] refine(long[] colours, GraphBatch.Arcs arcs) {
    long[] next = colours.clone();
    for (int arc = 0; arc < arcs.count(); arc++) {
      long colour = colourOf(arcs, arc, colours);
      next[arcs.targets()[arc]] += colour;
      next[arcs.sources()[arc]] += mix(colour);
    }
    return next;
  }

  private static long colourOf(GraphBatch.Arcs arcs, int arc, long[] colours) {
    long from = mix(colours[arcs.sources()[arc]] + arcs.labels()[arc]);
    return mix(from + colours[arcs.targets()[arc]]);
  }

  private static long mix(long bits) {
    long product = (bits ^ 0x2545F4914F6CDD1DL) * GOLDEN;
    return product ^ (product >>> 32);
  }
}
