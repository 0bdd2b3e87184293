package io.kindred.index.match;

import io.kindred.storage.SplitMix64;
import io.kindred.storage.graph.CommonLabels;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.PackedGraph;
import io.kindred.storage.graph.chem.Smiles;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds the component that a salt or solvate is of, and the key by which {@code same} looks graphs
 * up. Both rest on labels of nodes and on which are joined, so that no difference that a search may
 * ignore changes them. Stored terms depend on all of it.
 */
public final class Parents {
  private static final int ROUNDS = 4;
  private static final int KEY_BITS = 20;
  private static final int CARBON = CommonLabels.numberOf("C");

  /** The skeletons of common organic counter-ions and solvents, which may outweigh their parent. */
  private static final Set<Long> PARTNERS =
      Stream.of(
              "OC=O",
              "CC(O)=O",
              "OC(=O)C(F)(F)F",
              "OC(=O)C(O)=O",
              "CC(O)C(O)=O",
              "OC(=O)CCC(O)=O",
              "OC(=O)CC(O)C(O)=O",
              "OC(=O)C(O)C(O)C(O)=O",
              "OC(=O)CC(O)(CC(O)=O)C(O)=O",
              "OCC(O)C(O)C(O)C(O)C(O)=O",
              "CS(O)(=O)=O",
              "COS(O)(=O)=O",
              "OS(=O)(=O)C(F)(F)F",
              "OS(=O)(=O)c1ccccc1",
              "Cc1ccc(cc1)S(O)(=O)=O",
              "OS(=O)(=O)c1ccc2ccccc2c1",
              "CC1(C)C2CCC1(CS(O)(=O)=O)C(=O)C2",
              "Oc1c(cc(cc1N(=O)=O)N(=O)=O)N(=O)=O",
              "OC(=O)c1cc2ccccc2c(Cc2c(O)c(cc3ccccc23)C(O)=O)c1O",
              "CNCC(O)C(O)C(O)C(O)CO",
              "NC(CO)(CO)CO",
              "CCN(CC)CC",
              "C1CCC(CC1)NC1CCCCC1",
              "CO",
              "CCO",
              "CS(C)=O")
          .map(smiles -> new PackedGraph().load(GraphCodec.encode(Smiles.parse(smiles)), 0))
          .map(graph -> Arrays.stream(colours(graph)).sum())
          .collect(Collectors.toUnmodifiableSet());

  private Parents() {}

  /** A term that two graphs share if they are the same, whatever a search ignores. */
  public static int key(PackedGraph graph) {
    long[] colours = colours(graph);
    long sum = 0;
    for (int node : nodes(graph, colours)) {
      sum += colours[node];
    }
    return (int) (SplitMix64.mix(sum) >>> (Long.SIZE - KEY_BITS));
  }

  /**
   * The nodes of the parent: the largest component, of those with carbon that are no common
   * counter-ion or solvent if there are such.
   */
  public static int[] nodes(PackedGraph graph) {
    return nodes(graph, colours(graph));
  }

  private static int[] nodes(PackedGraph graph, long[] colours) {
    int[] parts = components(graph);
    int[] sizes = new int[parts.length];
    long[] hashes = new long[parts.length];
    boolean[] organic = new boolean[parts.length];
    for (int node = 0; node < parts.length; node++) {
      sizes[parts[node]]++;
      hashes[parts[node]] += colours[node];
      organic[parts[node]] |= graph.label(node) == CARBON;
    }
    Comparator<Integer> order =
        Comparator.<Integer>comparingInt(
                part -> !organic[part] ? 0 : PARTNERS.contains(hashes[part]) ? 1 : 2)
            .thenComparingInt(part -> sizes[part])
            .thenComparingLong(part -> hashes[part]);
    int best = 0;
    for (int part = 1; part < parts.length && sizes[part] > 0; part++) {
      best = order.compare(part, best) > 0 ? part : best;
    }
    int[] nodes = new int[parts.length == 0 ? 0 : sizes[best]];
    for (int node = 0, count = 0; count < nodes.length; node++) {
      if (parts[node] == best) {
        nodes[count++] = node;
      }
    }
    return nodes;
  }

  /** Each node's component, numbered from 0. */
  public static int[] components(PackedGraph graph) {
    int[] parts = new int[graph.nodeCount()];
    int[] queue = new int[parts.length];
    Arrays.fill(parts, -1);
    for (int root = 0, head = 0, tail = 0, part = 0; tail < parts.length; root++) {
      if (parts[root] < 0) {
        parts[root] = part++;
        queue[tail++] = root;
      }
      for (; head < tail; head++) {
        for (int arc = graph.firstArc(queue[head]); arc < graph.endArc(queue[head]); arc++) {
          if (parts[graph.neighbour(arc)] < 0) {
            parts[graph.neighbour(arc)] = parts[root];
            queue[tail++] = graph.neighbour(arc);
          }
        }
      }
    }
    return parts;
  }

  private static long[] colours(PackedGraph graph) {
    return ColourRefinement.colours(graph, ROUNDS, /* edgeLabels= */ false);
  }
}
