package io.kindred.storage.graph.chem;

import io.kindred.storage.graph.Atom;
import io.kindred.storage.graph.AtomDetail;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Molecules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Atoms and bonds as a file gives them, on their way to a heavy-atom {@link Graph}. */
final class Structure {
  /** The order of a bond that a query leaves open. */
  static final int ANY_ORDER = 0;

  /** Edge labels by bond order. The label 4 is taken by aromatic bonds. */
  static final List<String> BOND_LABELS =
      List.of("", "1", "2", "3", "quadruple", Atom.DATIVE_BOND, Atom.ZERO_BOND);

  /** The orders of bonds that take no part in valences and aromaticity. */
  static final int DATIVE = 5;

  static final int ZERO_ORDER = 6;

  static final String HYDROGEN = "H";

  final String[] symbols;
  final int[] charges;
  final int[] isotopes;
  final int[] implicitHydrogens;
  final int[] begins;
  final int[] ends;
  final int[] orders;
  final boolean[] aromatic;
  final List<StereoMark> marks = new ArrayList<>(0);

  /** A bond that a reader took out before valences were worked out. */
  record LooseBond(int begin, int end, int order) {}

  Structure(int atoms, int bonds) {
    symbols = new String[atoms];
    charges = new int[atoms];
    isotopes = new int[atoms];
    implicitHydrogens = new int[atoms];
    begins = new int[bonds];
    ends = new int[bonds];
    orders = new int[bonds];
    aromatic = new boolean[bonds];
  }

  private Structure(Structure larger, int atoms, int bonds) {
    symbols = Arrays.copyOf(larger.symbols, atoms);
    charges = Arrays.copyOf(larger.charges, atoms);
    isotopes = Arrays.copyOf(larger.isotopes, atoms);
    implicitHydrogens = Arrays.copyOf(larger.implicitHydrogens, atoms);
    begins = Arrays.copyOf(larger.begins, bonds);
    ends = Arrays.copyOf(larger.ends, bonds);
    orders = Arrays.copyOf(larger.orders, bonds);
    aromatic = Arrays.copyOf(larger.aromatic, bonds);
  }

  /** A copy of the first atoms and bonds. */
  Structure first(int atoms, int bonds) {
    return new Structure(this, atoms, bonds);
  }

  /** The same atoms and stereo, with these bonds after its own. */
  Structure with(List<LooseBond> loose) {
    if (loose.isEmpty()) {
      return this;
    }
    Structure whole = new Structure(this, symbols.length, begins.length + loose.size());
    whole.marks.addAll(marks);
    for (int i = 0; i < loose.size(); i++) {
      whole.begins[begins.length + i] = loose.get(i).begin;
      whole.ends[begins.length + i] = loose.get(i).end;
      whole.orders[begins.length + i] = loose.get(i).order;
    }
    return whole;
  }

  boolean hasOpenBonds() {
    for (int bond = 0; bond < orders.length; bond++) {
      if (isOpen(bond)) {
        return true;
      }
    }
    return false;
  }

  /** Whether the bond has no order, or one of its atoms no element. */
  boolean isOpen(int bond) {
    return (orders[bond] == ANY_ORDER && !aromatic[bond])
        || symbols[begins[bond]].isEmpty()
        || symbols[ends[bond]].isEmpty();
  }

  /** The bond's other atom, or -1 if it is no bond of this one. */
  int other(int bond, int atom) {
    return begins[bond] == atom ? ends[bond] : ends[bond] == atom ? begins[bond] : -1;
  }

  /** The atom's bonds, found by a pass over all. */
  int[] bondsOf(int atom) {
    return IntStream.range(0, begins.length).filter(bond -> other(bond, atom) >= 0).toArray();
  }

  /** The atoms and bonds of a graph, with all hydrogens implicit. */
  static Structure of(Graph graph) {
    Structure structure = new Structure(graph.nodeCount(), graph.edgeCount());
    for (int node = 0; node < graph.nodeCount(); node++) {
      Atom atom = Molecules.atom(graph, node);
      structure.symbols[node] = graph.nodeLabel(node);
      structure.charges[node] = atom.charge();
      structure.isotopes[node] = atom.isotope();
      structure.implicitHydrogens[node] = atom.hydrogens();
    }
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      structure.begins[edge] = graph.source(edge);
      structure.ends[edge] = graph.target(edge);
      structure.orders[edge] = Math.max(ANY_ORDER, BOND_LABELS.indexOf(graph.edgeLabel(edge)));
      structure.aromatic[edge] = graph.edgeLabel(edge).equals(Atom.AROMATIC_BOND);
    }
    return structure;
  }

  /** The graph without the hydrogens that hang on one heavy atom, which counts them instead. */
  Graph toGraph() {
    int[] written = new int[symbols.length];
    int[] nodes = nodes(written);
    AtomDetail[] details = AtomDetails.of(this, nodes);
    Graph.Builder graph = Graph.undirected();
    Atom[] atoms = new Atom[symbols.length];
    int count = 0;
    for (int i = 0; i < symbols.length; i++) {
      if (nodes[i] >= 0) {
        graph.addNode(symbols[i]);
        int hydrogens = implicitHydrogens[i] + written[i];
        atoms[count++] = new Atom(charges[i], isotopes[i], hydrogens, written[i], details[i]);
      }
    }
    for (int bond = 0; bond < begins.length; bond++) {
      if (nodes[begins[bond]] >= 0 && nodes[ends[bond]] >= 0) {
        graph.addEdge(nodes[begins[bond]], nodes[ends[bond]], label(bond));
      }
    }
    return Molecules.build(graph, count == atoms.length ? atoms : Arrays.copyOf(atoms, count));
  }

  String label(int bond) {
    return aromatic[bond] ? Atom.AROMATIC_BOND : BOND_LABELS.get(orders[bond]);
  }

  /** Each atom's node, or -1 for a hydrogen that its neighbour counts in {@code written}. */
  int[] nodes(int[] written) {
    boolean[] folded = foldHydrogens(written);
    int[] nodes = new int[symbols.length];
    for (int atom = 0, count = 0; atom < nodes.length; atom++) {
      nodes[atom] = folded[atom] ? -1 : count++;
    }
    return nodes;
  }

  private boolean[] foldHydrogens(int[] written) {
    int[] degrees = new int[symbols.length];
    for (int bond = 0; bond < begins.length; bond++) {
      degrees[begins[bond]]++;
      degrees[ends[bond]]++;
    }
    boolean[] folded = new boolean[symbols.length];
    for (int bond = 0; bond < begins.length; bond++) {
      boolean beginsWithHydrogen = symbols[begins[bond]].equals(HYDROGEN);
      if (beginsWithHydrogen != symbols[ends[bond]].equals(HYDROGEN)) {
        int hydrogen = beginsWithHydrogen ? begins[bond] : ends[bond];
        if (degrees[hydrogen] == 1) {
          folded[hydrogen] = true;
          written[beginsWithHydrogen ? ends[bond] : begins[bond]]++;
        }
      }
    }
    return folded;
  }
}
