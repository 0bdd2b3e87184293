package io.kindred.storage.graph;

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
}
