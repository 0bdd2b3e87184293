package io.kindred.storage.graph.chem;

import io.kindred.storage.graph.Atom;
import io.kindred.storage.graph.CommonLabels;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Molecules;
import io.kindred.storage.graph.PackedGraph;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.openscience.cdk.interfaces.IAtom;
import org.openscience.cdk.interfaces.IAtomContainer;

/**
 * Gives one form to the groups that files write in several: the one with separated charges, as in
 * RDKit. They are nitro groups, N-oxides, nitrones, azides and diazo groups with five bonds at N,
 * the other resonance form of an azide, C=P=O and N=P=O, and the oxo acids of the halogens.
 */
public final class Spellings {
  private static final int DOUBLE = CommonLabels.numberOf("2");
  private static final int TRIPLE = CommonLabels.numberOf("3");

  private Spellings() {}

  /** Respells the structure's groups, and returns whether any changed. */
  static boolean unify(Structure structure) {
    boolean changed = false;
    for (int bond = 0; bond < structure.orders.length; bond++) {
      if ((structure.orders[bond] == 2 || structure.orders[bond] == 3)
          && !structure.aromatic[bond]) {
        changed |=
            unify(structure, bond, structure.begins[bond], structure.ends[bond])
                || unify(structure, bond, structure.ends[bond], structure.begins[bond]);
      }
    }
    return changed;
  }

  private static boolean unify(Structure structure, int bond, int centre, int end) {
    String symbol = structure.symbols[centre];
    boolean triple = structure.orders[bond] == 3;
    if (symbol.equals("C")
        || !structure.symbols[end].equals(triple ? "N" : "O")
        || structure.charges[end] != 0) {
      return false;
    }
    int charge = structure.charges[centre];
    boolean separates =
        switch (symbol) {
          case "N" -> charge == 0 && valence(structure, centre) == 5;
          case "P" -> !triple && charge == 0 && isCumulatedPhosphorus(structure, centre);
          case "Cl", "Br", "I" -> !triple && charge >= 0 && hasOnlyOxygens(structure, centre);
          default -> false;
        };
    if (separates) {
      structure.orders[bond]--;
      structure.charges[centre]++;
      structure.charges[end]--;
      return true;
    }
    return triple && symbol.equals("N") && charge == 1 && shiftAzide(structure, bond, centre, end);
  }

  /** Turns [N-][N+]#N into N=[N+]=[N-]. */
  private static boolean shiftAzide(Structure structure, int triple, int centre, int end) {
    for (int bond : structure.bondsOf(centre)) {
      int first = structure.other(bond, centre);
      if (structure.orders[bond] == 1
          && structure.symbols[first].equals("N")
          && structure.charges[first] == -1) {
        structure.orders[bond] = 2;
        structure.orders[triple] = 2;
        structure.charges[first] = 0;
        structure.charges[end] = -1;
        return true;
      }
    }
    return false;
  }

  /** Of an N with a multiple bond outside its ring: if aromatic, it has a double bond inside. */
  private static int valence(Structure structure, int atom) {
    int valence = structure.implicitHydrogens[atom];
    boolean aromatic = false;
    for (int bond = 0; bond < structure.orders.length; bond++) {
      if (structure.other(bond, atom) >= 0 && structure.orders[bond] < Structure.DATIVE) {
        aromatic |= structure.aromatic[bond];
        valence += structure.aromatic[bond] ? 1 : Math.max(1, structure.orders[bond]);
      }
    }
    return valence + (aromatic ? 1 : 0);
  }

  private static boolean isCumulatedPhosphorus(Structure structure, int atom) {
    int[] bonds = structure.bondsOf(atom);
    for (int bond : bonds) {
      int other = structure.other(bond, atom);
      if (bonds.length == 3
          && structure.orders[bond] == 2
          && List.of("C", "N").contains(structure.symbols[other])
          && structure.bondsOf(other).length > 1) {
        return valence(structure, atom) == 5;
      }
    }
    return false;
  }

  private static boolean hasOnlyOxygens(Structure structure, int atom) {
    int[] bonds = structure.bondsOf(atom);
    return (valence(structure, atom) + structure.charges[atom]) % 2 == 1
        && bonds.length > 1
        && Arrays.stream(bonds)
            .allMatch(bond -> structure.symbols[structure.other(bond, atom)].equals("O"));
  }

  /** A quick test that lets through every stored graph that {@link #unified} would change. */
  public static boolean mayChange(PackedGraph graph) {
    for (int node = 0; graph.isMolecule() && node < graph.nodeCount(); node++) {
      int element = CommonLabels.element(graph.label(node));
      if (element == IAtom.C || element == IAtom.O || element == IAtom.S) {
        continue;
      }
      for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
        int other = CommonLabels.element(graph.label(graph.neighbour(arc)));
        if (graph.arcLabel(arc) == TRIPLE && other == IAtom.N) {
          return true;
        } else if (graph.arcLabel(arc) == DOUBLE && other == IAtom.O) {
          graph.loadAtoms();
          if (element != IAtom.N || graph.charge(node) == 0) {
            return true;
          }
        }
      }
    }
    return false;
  }

  /** The molecule with its groups in their usual form, or empty if they all are. */
  public static Optional<Graph> unified(Graph molecule) {
    if (!Molecules.isMolecule(molecule) || molecule.isDirected()) {
      return Optional.empty();
    }
    Structure structure = Structure.of(molecule);
    if (!unify(structure)) {
      return Optional.empty();
    }
    IAtomContainer container = CdkMolecules.toContainer(structure);
    boolean whole = Arrays.stream(structure.orders).allMatch(order -> order < Structure.DATIVE);
    if (whole && CdkMolecules.kekulize(container)) {
      CdkMolecules.normalise(container);
      for (int bond = 0; bond < structure.orders.length; bond++) {
        structure.aromatic[bond] |= container.getBond(bond).isAromatic();
      }
    }
    Graph.Builder graph = Graph.undirected();
    Atom[] atoms = new Atom[molecule.nodeCount()];
    for (int node = 0; node < atoms.length; node++) {
      Atom old = Molecules.atom(molecule, node);
      graph.addNode(molecule.nodeLabel(node));
      atoms[node] =
          new Atom(
              structure.charges[node],
              old.isotope(),
              old.hydrogens(),
              old.writtenHydrogens(),
              old.detail());
    }
    for (int edge = 0; edge < molecule.edgeCount(); edge++) {
      String label =
          structure.label(edge).isEmpty() ? molecule.edgeLabel(edge) : structure.label(edge);
      graph.addEdge(molecule.source(edge), molecule.target(edge), label);
    }
    return Optional.of(Molecules.build(graph, atoms));
  }
}
