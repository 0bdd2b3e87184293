package io.kindred.index.smarts;

import io.kindred.storage.graph.Atom;
import io.kindred.storage.graph.Graph;
import org.openscience.cdk.AtomRef;
import org.openscience.cdk.BondRef;
import org.openscience.cdk.config.Elements;
import org.openscience.cdk.interfaces.IAtom;
import org.openscience.cdk.interfaces.IAtomContainer;
import org.openscience.cdk.interfaces.IBond;
import org.openscience.cdk.isomorphism.matchers.Expr;
import org.openscience.cdk.isomorphism.matchers.QueryAtom;
import org.openscience.cdk.isomorphism.matchers.QueryBond;

/**
 * Works out the labels that a pattern leaves no choice about. Where in doubt, a node or edge stays
 * unlabelled, and so matches anything.
 */
final class DefinitePart {
  private static final int SINGLE = 1;
  private static final int DOUBLE = 2;
  private static final int TRIPLE = 4;
  private static final int AROMATIC = 8;

  /** With one more bit, for bonds of no known order. */
  private static final int ANY_BOND = 31;

  /**
   * What every atom that satisfies an expression has.
   *
   * @param element its atomic number, or 0 if that is open
   */
  private record Facts(int element, boolean aliphatic) {
    static final Facts NONE = new Facts(0, false);
  }

  private DefinitePart() {}

  static Graph of(IAtomContainer pattern) {
    Graph.Builder graph = Graph.undirected();
    for (IAtom atom : pattern.atoms()) {
      int element = facts(expression(atom)).element;
      graph.addNode(element == 0 ? "" : Elements.ofNumber(element).symbol());
    }
    for (IBond bond : pattern.bonds()) {
      int kinds = bondKinds(expression(bond));
      if (facts(expression(bond.getBegin())).aliphatic
          || facts(expression(bond.getEnd())).aliphatic) {
        kinds &= ~AROMATIC;
      }
      String label =
          switch (kinds) {
            case SINGLE -> "1";
            case DOUBLE -> "2";
            case TRIPLE -> "3";
            case AROMATIC -> Atom.AROMATIC_BOND;
            default -> "";
          };
      graph.addEdge(pattern.indexOf(bond.getBegin()), pattern.indexOf(bond.getEnd()), label);
    }
    return graph.build();
  }

  static Expr expression(IAtom atom) {
    return ((QueryAtom) AtomRef.deref(atom)).getExpression();
  }

  private static Expr expression(IBond bond) {
    return ((QueryBond) BondRef.deref(bond)).getExpression();
  }

  private static Facts facts(Expr atom) {
    return switch (atom.type()) {
      case ELEMENT, AROMATIC_ELEMENT -> new Facts(atom.value(), false);
      case ALIPHATIC_ELEMENT -> new Facts(atom.value(), true);
      case IS_ALIPHATIC -> new Facts(0, true);
      case RECURSIVE -> facts(expression(atom.subquery().getAtom(0)));
      case AND -> {
        Facts left = facts(atom.left());
        Facts right = facts(atom.right());
        yield new Facts(Math.max(left.element, right.element), left.aliphatic || right.aliphatic);
      }
      case OR -> {
        Facts left = facts(atom.left());
        Facts right = facts(atom.right());
        yield new Facts(
            left.element == right.element ? left.element : 0, left.aliphatic && right.aliphatic);
      }
      default -> Facts.NONE;
    };
  }

  /** The kinds of bond that may satisfy an expression. */
  private static int bondKinds(Expr bond) {
    return switch (bond.type()) {
      case ALIPHATIC_ORDER ->
          bond.value() >= 1 && bond.value() <= 3 ? 1 << (bond.value() - 1) : ANY_BOND;
      case IS_AROMATIC -> AROMATIC;
      case SINGLE_OR_AROMATIC -> SINGLE | AROMATIC;
      case DOUBLE_OR_AROMATIC -> DOUBLE | AROMATIC;
      case AND -> bondKinds(bond.left()) & bondKinds(bond.right());
      case OR -> bondKinds(bond.left()) | bondKinds(bond.right());
      default -> ANY_BOND;
    };
  }
}
