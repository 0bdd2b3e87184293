package io.kindred.embedders.tokens;

import static io.kindred.embedders.tokens.NodeTypes.combine;

import io.kindred.storage.graph.PackedGraph;
import java.util.Arrays;

/**
 * The set of a graph's neighbourhoods of radius 0 to 2, unfolded: for a molecule ECFP4, of
 * "Extended-Connectivity Fingerprints". An atom is known by its element, degree, hydrogens, charge,
 * isotope and whether it is in a ring, and any other node by its label, degree and the same for a
 * cycle. Collections store the hashes. Not thread-safe.
 */
public final class CircularFingerprint {
  private static final int RADIUS = 2;
  private static final ThreadLocal<CircularFingerprint> LOCAL =
      ThreadLocal.withInitial(CircularFingerprint::new);

  private final Cycles cycles = new Cycles();
  private final TokenCounts features = new TokenCounts();
  private final TokenCounts bondSets = new TokenCounts();

  private CircularFingerprint() {}

  /** The features as distinct positive numbers, in no order. */
  public static int[] of(PackedGraph graph) {
    return (graph.isLarge() ? new CircularFingerprint() : LOCAL.get()).compute(graph);
  }

  private int[] compute(PackedGraph graph) {
    graph.loadAtoms();
    cycles.find(graph);
    features.clear();
    bondSets.clear();
    long[] colours = new long[graph.nodeCount()];
    for (int node = 0; node < colours.length; node++) {
      colours[node] = invariant(graph, node);
      features.add(positive(colours[node]));
    }
    for (int radius = 1; radius <= RADIUS; radius++) {
      colours = widen(graph, colours);
      collect(graph, colours, radius);
    }
    int[] all = new int[features.size()];
    Arrays.setAll(all, features::token);
    return all;
  }

  private long invariant(PackedGraph graph, int node) {
    long hash = combine(graph.labelHash(graph.label(node)), graph.degree(node));
    hash = combine(hash, 2L * graph.hydrogens(node) + (cycles.passThrough(node) ? 1 : 0));
    return combine(hash, (long) graph.charge(node) << Integer.SIZE | graph.isotope(node));
  }

  private static long[] widen(PackedGraph graph, long[] colours) {
    long[] wider = new long[colours.length];
    for (int node = 0; node < colours.length; node++) {
      long around = 0;
      for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
        long label = (long) graph.labelHash(graph.arcLabel(arc)) << PackedGraph.DIRECTION_BITS;
        around +=
            combine(
                colours[graph.neighbour(arc)],
                label | (graph.code(arc) & PackedGraph.DIRECTION_MASK));
      }
      wider[node] = combine(colours[node], around);
    }
    return wider;
  }

  /**
   * Of a molecule's neighbourhoods that cover the same bonds, the smallest radius and hash counts.
   */
  private void collect(PackedGraph graph, long[] colours, int radius) {
    long[] order = new long[colours.length];
    Arrays.setAll(order, node -> (long) positive(colours[node]) << Integer.SIZE | node);
    Arrays.sort(order);
    for (long entry : order) {
      int node = (int) entry;
      if (graph.degree(node) > 0
          && (!graph.isMolecule() || bondSets.add(positive(bondSet(graph, node, radius))) == 1)) {
        features.add(positive(colours[node]));
      }
    }
  }

  /** A hash of the bonds at the atom, or for radius 2 at its neighbours. */
  private static long bondSet(PackedGraph molecule, int atom, int radius) {
    long sum = 0;
    for (int arc = molecule.firstArc(atom); arc < molecule.endArc(atom); arc++) {
      int neighbour = molecule.neighbour(arc);
      if (radius == 1) {
        sum += bond(atom, neighbour);
        continue;
      }
      for (int next = molecule.firstArc(neighbour); next < molecule.endArc(neighbour); next++) {
        int far = molecule.neighbour(next);
        // A bond between two neighbours is met twice.
        if (far > neighbour || !molecule.hasArc(atom, far, 0, 0)) {
          sum += bond(neighbour, far);
        }
      }
    }
    return sum;
  }

  private static long bond(int one, int other) {
    return combine(Math.min(one, other), Math.max(one, other));
  }

  private static int positive(long hash) {
    return Math.max(1, (int) (hash >>> (Integer.SIZE + 1)));
  }
}
