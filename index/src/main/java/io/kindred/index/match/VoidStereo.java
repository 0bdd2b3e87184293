package io.kindred.index.match;

import io.kindred.index.concurrent.Deadline;
import io.kindred.storage.graph.CommonLabels;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.Molecules;
import io.kindred.storage.graph.PackedGraph;
import io.kindred.storage.graph.Stereo;
import java.util.HashSet;
import java.util.Set;

/**
 * Marks of stereo that say nothing, as in {@code C[C@H](C)O}: flipped, they give the same molecule.
 */
public final class VoidStereo {
  private static final long EFFORT = 200_000;

  private VoidStereo() {}

  /** The molecule without them. A mark that is hard to judge stays. */
  public static Graph removed(Graph molecule) {
    if (!Molecules.hasDetails(molecule)) {
      return molecule;
    }
    PackedGraph packed = new PackedGraph().load(GraphCodec.encode(molecule), 0);
    Graph cleaned = molecule;
    Isomorphism same = new Isomorphism(cleaned, true);
    for (int node = 0; node < molecule.nodeCount(); node++) {
      Stereo stereo = Molecules.atom(cleaned, node).detail().stereo();
      if ((stereo.isTetrahedral() || stereo.isDoubleBond()) && hasLikeLigands(packed, node, same)) {
        Set<Integer> marked = stereo.isTetrahedral() ? Set.of(node) : ends(packed, node);
        Effort effort = new Effort(Deadline.NONE).allow(EFFORT);
        Graph flipped = with(cleaned, marked, stereo.flipped(true));
        if (same.test(flipped, Isomorphism::equalAtoms, effort) == Decision.YES) {
          cleaned = with(cleaned, marked, Stereo.NONE);
          same = new Isomorphism(cleaned, true);
        }
      }
    }
    return cleaned;
  }

  private static boolean hasLikeLigands(PackedGraph graph, int node, Isomorphism same) {
    for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
      for (int earlier = graph.firstArc(node); earlier < arc; earlier++) {
        if (same.looksAlike(graph.neighbour(arc), graph.neighbour(earlier))) {
          return true;
        }
      }
    }
    return false;
  }

  /** The node, and its partner in a double bond. */
  static Set<Integer> ends(PackedGraph graph, int node) {
    Set<Integer> ends = new HashSet<>(Set.of(node));
    for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
      if (graph.arcLabel(arc) == CommonLabels.numberOf("2")) {
        ends.add(graph.neighbour(arc));
      }
    }
    return ends;
  }

  private static Graph with(Graph molecule, Set<Integer> nodes, Stereo stereo) {
    return Molecules.mapAtoms(
        molecule,
        (atom, node) -> nodes.contains(node) ? atom.with(atom.detail().with(stereo)) : atom);
  }
}
