package io.kindred.storage.graph.chem;

import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Molecules;
import io.kindred.storage.graph.query.BondKinds;
import io.kindred.storage.graph.query.Condition;
import io.kindred.storage.graph.query.Fact;
import io.kindred.storage.graph.query.QueryPattern;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Lets a pattern that writes five bonds at a nitrogen, as in {@code N(=O)=O}, find the group in the
 * form in which it is stored. See {@link Spellings}.
 */
final class SmartsSpellings {
  private SmartsSpellings() {}

  static QueryPattern unified(QueryPattern pattern) {
    Graph definite = pattern.definitePart();
    Structure structure = Structure.of(definite);
    if (!Spellings.unify(structure) && !unifyWithOpenBond(structure)) {
      return pattern;
    }
    List<QueryPattern.Node> atoms = new ArrayList<>(pattern.atoms());
    for (int node = 0; node < atoms.size(); node++) {
      if (structure.charges[node] != Molecules.atom(definite, node).charge()) {
        Condition rest = atoms.get(node).condition().ignoring(Set.of(Fact.CHARGE), true);
        atoms.set(node, atoms.get(node).with(rest.and(Fact.CHARGE.is(structure.charges[node]))));
      }
    }
    // Bonds and edges are in the same order.
    List<QueryPattern.Bond> bonds = new ArrayList<>(pattern.bonds());
    for (int edge = 0; edge < definite.edgeCount(); edge++) {
      if (!structure.label(edge).equals(definite.edgeLabel(edge))) {
        int kinds = BondKinds.of(structure.label(edge));
        bonds.set(edge, new QueryPattern.Bond(definite.source(edge), definite.target(edge), kinds));
      }
    }
    return new QueryPattern(atoms, bonds, pattern.warnings());
  }

  /** A pattern may leave out the fifth bond. */
  private static boolean unifyWithOpenBond(Structure structure) {
    for (int atom = 0; atom < structure.symbols.length; atom++) {
      boolean open = structure.symbols[atom].equals("N") && structure.bondsOf(atom).length == 2;
      structure.implicitHydrogens[atom] = open ? 1 : 0;
    }
    return Spellings.unify(structure);
  }
}
