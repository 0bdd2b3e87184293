package io.kindred.storage.graph;

import io.kindred.storage.graph.query.QueryPattern;
import java.util.Arrays;
import java.util.Optional;

/** The chemistry of a {@link Graph}, kept out of its public surface. */
public final class Molecules {
  private Molecules() {}

  /** Builds a molecule from a heavy-atom graph and one atom per node. */
  public static Graph build(Graph.Builder skeleton, Atom[] atoms) {
    return skeleton.build(atoms.clone());
  }

  /** Whether the graph was read as a molecule. */
  public static boolean isMolecule(Graph graph) {
    return graph.atoms != null;
  }

  /** The node's atom; {@link Atom#PLAIN} in a graph that is no molecule. */
  public static Atom atom(Graph graph, int node) {
    return graph.atoms == null ? Atom.PLAIN : graph.atoms[node];
  }

  /** Gives a node its new atom. */
  public interface AtomChange {
    Atom apply(Atom atom, int node);
  }

  /** The molecule with each atom changed, in order, and no pattern; another graph as it is. */
  public static Graph mapAtoms(Graph graph, AtomChange change) {
    if (graph.atoms == null) {
      return graph;
    }
    Atom[] atoms = graph.atoms.clone();
    Arrays.setAll(atoms, node -> change.apply(atoms[node], node));
    return graph.with(atoms, null);
  }

  /** Whether any atom has stereo or heavy hydrogens. */
  public static boolean hasDetails(Graph graph) {
    for (int node = 0; graph.atoms != null && node < graph.atoms.length; node++) {
      if (!graph.atoms[node].detail().equals(AtomDetail.NONE)) {
        return true;
      }
    }
    return false;
  }

  /** The graph as collection format 1 holds it. */
  public static Graph withoutDetails(Graph graph) {
    return hasDetails(graph) ? mapAtoms(graph, (atom, node) -> atom.with(AtomDetail.NONE)) : graph;
  }

  /** The pattern of a query whose text says more than its graph, with the same nodes. */
  public static Optional<QueryPattern> pattern(Graph graph) {
    return Optional.ofNullable(graph.pattern);
  }

  public static Graph withPattern(Graph query, QueryPattern pattern) {
    return query.with(query.atoms, pattern);
  }
}
