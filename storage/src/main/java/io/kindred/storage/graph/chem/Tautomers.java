package io.kindred.storage.graph.chem;

import io.kindred.storage.graph.Atom;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Molecules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.openscience.cdk.config.Elements;
import org.openscience.cdk.interfaces.IAtom;
import org.openscience.cdk.interfaces.IAtomContainer;

/**
 * Lists a molecule's tautomers, by moving hydrogens between atoms of N, O, S, Se and Te along paths
 * of alternating bonds. Hydrogens on carbon stay, so a ketone and its enol differ. Thread-safe.
 */
public final class Tautomers {
  /** The list ends here. */
  public static final int MOST = 256;

  /** The atoms that one move may pass; longer ways take several moves. */
  private static final int LONGEST_PATH = 12;

  private Tautomers() {}

  /** Whether hydrogens move to and from atoms of this element. */
  public static boolean isMobile(int element) {
    return element == IAtom.N
        || element == IAtom.O
        || element == IAtom.S
        || element == IAtom.Se
        || element == IAtom.Te;
  }

  /**
   * The molecule itself first, then the others with the same numbering. They demand no hydrogens
   * that have moved, and state no stereo at double bonds that have moved.
   */
  public static List<Graph> of(Graph molecule) {
    IAtomContainer container = CdkMolecules.toContainer(molecule);
    List<Graph> found = new ArrayList<>(List.of(molecule));
    Structure labelled = Structure.of(molecule);
    if (!CdkMolecules.kekulize(container)
        || Arrays.stream(labelled.orders).anyMatch(order -> order >= Structure.DATIVE)) {
      return found;
    }
    List<Structure> forms = new ArrayList<>(List.of(CdkMolecules.toStructure(container)));
    Arrays.fill(forms.get(0).aromatic, false);
    Set<String> seen = new HashSet<>(Set.of(Arrays.toString(labelled.implicitHydrogens)));
    int[][] bondsAt = new int[molecule.nodeCount()][];
    Arrays.setAll(bondsAt, labelled::bondsOf);
    for (int i = 0; i < forms.size() && forms.size() < MOST; i++) {
      Structure form = forms.get(i);
      for (int donor = 0; donor < bondsAt.length; donor++) {
        if (isMobile(form, donor) && form.implicitHydrogens[donor] > 0) {
          form.implicitHydrogens[donor]--;
          shift(form, bondsAt, donor, new BitSet(), forms, seen);
          form.implicitHydrogens[donor]++;
        }
      }
    }
    forms.stream().skip(1).limit(MOST - 1).forEach(form -> found.add(toGraph(form, molecule)));
    return found;
  }

  private static boolean isMobile(Structure form, int atom) {
    return isMobile(Elements.ofString(form.symbols[atom]).number()) && form.charges[atom] == 0;
  }

  /** Gives an atom that lacks a bond a double one, which leaves another atom lacking in turn. */
  private static void shift(
      Structure form,
      int[][] bondsAt,
      int atom,
      BitSet path,
      List<Structure> forms,
      Set<String> seen) {
    path.set(atom);
    for (int single : bondsAt[atom]) {
      int middle = form.other(single, atom);
      if (form.orders[single] != 1 || path.get(middle) || path.cardinality() > LONGEST_PATH) {
        continue;
      }
      for (int twofold : bondsAt[middle]) {
        int far = form.other(twofold, middle);
        if (form.orders[twofold] == 2 && !path.get(far) && bondsAt[middle].length < 4) {
          form.orders[single] = 2;
          form.orders[twofold] = 1;
          form.implicitHydrogens[far]++;
          if (isMobile(form, far) && seen.add(Arrays.toString(form.implicitHydrogens))) {
            forms.add(form.first(bondsAt.length, form.orders.length));
          }
          form.implicitHydrogens[far]--;
          path.set(middle);
          shift(form, bondsAt, far, path, forms, seen);
          path.clear(middle);
          form.orders[single] = 1;
          form.orders[twofold] = 2;
        }
      }
    }
    path.clear(atom);
  }

  private static Graph toGraph(Structure form, Graph molecule) {
    IAtomContainer container = CdkMolecules.toContainer(form);
    CdkMolecules.normalise(container);
    Structure perceived = CdkMolecules.toStructure(container);
    Graph.Builder graph = Graph.undirected();
    Arrays.stream(form.symbols).forEach(graph::addNode);
    BitSet moved = new BitSet();
    for (int edge = 0; edge < molecule.edgeCount(); edge++) {
      String old = molecule.edgeLabel(edge);
      String label = old.isEmpty() ? old : perceived.label(edge);
      graph.addEdge(molecule.source(edge), molecule.target(edge), label);
      if (old.equals("2") && !label.equals(old)) {
        moved.set(molecule.source(edge));
        moved.set(molecule.target(edge));
      }
    }
    Atom[] atoms = new Atom[molecule.nodeCount()];
    for (int node = 0; node < atoms.length; node++) {
      Atom old = Molecules.atom(molecule, node);
      int hydrogens = form.implicitHydrogens[node];
      atoms[node] =
          hydrogens == old.hydrogens() && !moved.get(node)
              ? old
              : new Atom(old.charge(), old.isotope(), hydrogens, 0);
    }
    return Molecules.build(graph, atoms);
  }
}
