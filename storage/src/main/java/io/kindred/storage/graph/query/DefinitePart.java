package io.kindred.storage.graph.query;

import io.kindred.storage.graph.Atom;
import io.kindred.storage.graph.CommonLabels;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Molecules;

/** Works out the labels, charges and isotopes that a pattern leaves no choice about. */
final class DefinitePart {
  private DefinitePart() {}

  static Graph of(QueryPattern pattern) {
    Graph.Builder graph = Graph.undirected();
    Atom[] atoms = new Atom[pattern.atoms().size()];
    boolean[] aliphatic = new boolean[atoms.length];
    Bounds aromatic = new Bounds().set(Fact.AROMATIC, 1);
    for (int node = 0; node < atoms.length; node++) {
      QueryPattern.Node atom = pattern.atoms().get(node);
      Condition condition = atom.condition();
      graph.addNode(CommonLabels.symbol(value(condition, Fact.ELEMENT)));
      atoms[node] =
          new Atom(
              value(condition, Fact.CHARGE), value(condition, Fact.ISOTOPE), 0, 0, atom.detail());
      aliphatic[node] = !condition.mayHold(aromatic);
    }
    for (QueryPattern.Bond bond : pattern.bonds()) {
      int excluded = aliphatic[bond.begin()] || aliphatic[bond.end()] ? BondKinds.AROMATIC : 0;
      graph.addEdge(bond.begin(), bond.end(), BondKinds.label(bond.kinds() & ~excluded));
    }
    return Molecules.build(graph, atoms);
  }

  /** The value that the fact has wherever the condition holds, or 0 if that is open. */
  private static int value(Condition condition, Fact fact) {
    if (condition instanceof Condition.Within test) {
      return test.fact() == fact && test.low() == test.high() ? test.low() : 0;
    } else if (condition instanceof Condition.Starts starts) {
      return value(starts.pattern().atoms().get(0).condition(), fact);
    }
    int value = 0;
    if (condition instanceof Condition.All all) {
      for (int i = 0; i < all.parts().size() && value == 0; i++) {
        value = value(all.parts().get(i), fact);
      }
    } else if (condition instanceof Condition.Any any) {
      for (int i = 0; i < any.parts().size(); i++) {
        int own = value(any.parts().get(i), fact);
        value = i == 0 || own == value ? own : 0;
      }
    }
    return value;
  }
}
