package io.kindred.embedders.tokens;

import io.kindred.storage.graph.Atom;
import io.kindred.storage.graph.CommonLabels;
import io.kindred.storage.graph.PackedGraph;
import java.util.BitSet;
import java.util.stream.Stream;

/** What an atom offers to a binding partner: a plain form of the pharmacophore features. */
final class AtomRoles {
  private static final int NITROGEN = CommonLabels.numberOf("N");
  private static final int OXYGEN = CommonLabels.numberOf("O");
  private static final int SINGLE = CommonLabels.numberOf("1");
  private static final int DOUBLE = CommonLabels.numberOf("2");
  private static final int AROMATIC_BOND = CommonLabels.numberOf(Atom.AROMATIC_BOND);
  private static final BitSet HALOGENS = new BitSet();

  private static final int DONOR = 1;
  private static final int ACCEPTOR = 2;
  private static final int AROMATIC = 4;
  private static final int HALOGEN = 8;
  private static final int BASE = 16;
  private static final int ACID = 32;

  static {
    Stream.of("F", "Cl", "Br", "I").mapToInt(CommonLabels::numberOf).forEach(HALOGENS::set);
  }

  private AtomRoles() {}

  /** The role of an atom of a molecule whose atoms are loaded. */
  static int of(PackedGraph molecule, int atom) {
    int element = molecule.label(atom);
    int role = hasBond(molecule, atom, AROMATIC_BOND) ? AROMATIC : 0;
    if (element != NITROGEN && element != OXYGEN) {
      return HALOGENS.get(element) ? HALOGEN : role;
    } else if (element == NITROGEN ? isAmine(molecule, atom) : isAcidic(molecule, atom)) {
      return element == NITROGEN ? BASE : ACID;
    }
    boolean donates = molecule.hydrogens(atom) > 0;
    boolean accepts = element == OXYGEN || (!donates && molecule.degree(atom) < 3);
    return role | (donates ? DONOR : 0) | (accepts ? ACCEPTOR : 0);
  }

  private static boolean hasBond(PackedGraph molecule, int atom, int label) {
    for (int arc = molecule.firstArc(atom); arc < molecule.endArc(atom); arc++) {
      if (molecule.arcLabel(arc) == label) {
        return true;
      }
    }
    return false;
  }

  /** Whether its neighbours have single bonds only. */
  private static boolean isAmine(PackedGraph molecule, int nitrogen) {
    for (int arc = molecule.firstArc(nitrogen); arc < molecule.endArc(nitrogen); arc++) {
      int neighbour = molecule.neighbour(arc);
      for (int next = molecule.firstArc(neighbour); next < molecule.endArc(neighbour); next++) {
        if (molecule.arcLabel(next) != SINGLE) {
          return false;
        }
      }
    }
    return true;
  }

  /** Whether it is the single-bonded end of X(=O)O. */
  private static boolean isAcidic(PackedGraph molecule, int oxygen) {
    int bond = molecule.firstArc(oxygen);
    if (molecule.degree(oxygen) != 1 || molecule.arcLabel(bond) != SINGLE) {
      return false;
    }
    int centre = molecule.neighbour(bond);
    for (int arc = molecule.firstArc(centre); arc < molecule.endArc(centre); arc++) {
      if (molecule.arcLabel(arc) == DOUBLE && molecule.label(molecule.neighbour(arc)) == OXYGEN) {
        return molecule.label(centre) != NITROGEN;
      }
    }
    return false;
  }
}
