package io.kindred.storage.graph.query;

import io.kindred.storage.graph.Atom;
import io.kindred.storage.graph.AtomDetail;
import io.kindred.storage.graph.CommonLabels;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Molecules;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A substructure query. Hydrogens that were written as atoms are conditions of their neighbours.
 *
 * @param warnings what the query's text says and this pattern does not honour
 */
public record QueryPattern(List<Node> atoms, List<Bond> bonds, List<String> warnings) {
  /** Bits of {@link Node#arrangements}. */
  public static final int AS_WRITTEN = 1;

  public static final int FLIPPED = 2;
  public static final int UNSPECIFIED = 4;

  /**
   * One atom.
   *
   * @param detail the stereo that it states, and the heavy hydrogens to which that refers
   * @param arrangements those that the hit may have, relative to that stereo
   * @param component atoms with one number above 0 lie in one component of the hit, and those with
   *     different numbers in different ones
   * @param orHydrogen whether a hydrogen of its only neighbour may stand for it
   */
  public record Node(
      Condition condition, AtomDetail detail, int arrangements, int component, boolean orHydrogen) {
    public Node with(Condition other) {
      return new Node(other, detail, arrangements, component, orHydrogen);
    }
  }

  /** One bond, with the {@link BondKinds} that it admits. */
  public record Bond(int begin, int end, int kinds) {}

  public QueryPattern {
    atoms = List.copyOf(atoms);
    bonds = List.copyOf(bonds);
    warnings = List.copyOf(warnings);
  }

  /** The pattern that a molecule was read with, or else the one that says what it says. */
  public static QueryPattern of(Graph molecule) {
    return Molecules.pattern(molecule).orElseGet(() -> plain(molecule));
  }

  private static QueryPattern plain(Graph molecule) {
    List<Bond> bonds = new ArrayList<>();
    BitSet bonded = new BitSet();
    for (int edge = 0; edge < molecule.edgeCount(); edge++) {
      int kinds = BondKinds.of(molecule.edgeLabel(edge));
      bonds.add(new Bond(molecule.source(edge), molecule.target(edge), kinds));
      bonded.set(molecule.source(edge));
      bonded.set(molecule.target(edge));
    }
    List<Node> atoms = new ArrayList<>();
    for (int node = 0; node < molecule.nodeCount(); node++) {
      Atom atom = Molecules.atom(molecule, node);
      int element = CommonLabels.element(CommonLabels.numberOf(molecule.nodeLabel(node)));
      Condition condition = element == 0 ? Condition.always() : Fact.ELEMENT.is(element);
      condition = atom.charge() == 0 ? condition : condition.and(Fact.CHARGE.is(atom.charge()));
      condition = atom.isotope() == 0 ? condition : condition.and(Fact.ISOTOPE.is(atom.isotope()));
      if (atom.writtenHydrogens() > 0) {
        condition =
            condition
                .and(atLeast(Fact.HYDROGENS, atom.writtenHydrogens()))
                .and(atLeast(Fact.DEUTERIUM, atom.detail().deuterium()))
                .and(atLeast(Fact.TRITIUM, atom.detail().tritium()));
      }
      if (element == 1 && atom.charge() == 0 && !bonded.get(node) && atom.isotope() > 1) {
        // A heavy hydrogen by itself asks for any molecule that has one.
        condition = condition.or((atom.isotope() == 2 ? Fact.DEUTERIUM : Fact.TRITIUM).atLeast(1));
      }
      atoms.add(new Node(condition, atom.detail(), AS_WRITTEN, 0, false));
    }
    return new QueryPattern(atoms, bonds, List.of());
  }

  private static Condition atLeast(Fact fact, int count) {
    return count == 0 ? Condition.always() : fact.atLeast(count);
  }

  /** The same, with each atom's condition changed. */
  public QueryPattern map(UnaryOperator<Condition> change) {
    return new QueryPattern(
        atoms.stream().map(atom -> atom.with(change.apply(atom.condition))).toList(),
        bonds,
        warnings);
  }

  /** Whether any atom asks about the fact. */
  public boolean reads(Fact fact) {
    return atoms.stream().anyMatch(atom -> atom.condition.reads(fact));
  }

  /** Whether it says no more than its molecule, whatever it warns of. */
  public boolean isPlain(Graph molecule) {
    QueryPattern plain = plain(molecule);
    return atoms.equals(plain.atoms) && bonds.equals(plain.bonds);
  }

  /**
   * A molecule with the pattern's atoms, bonds and stereo that every match contains. What the
   * pattern leaves a choice about is unlabelled.
   */
  public Graph definitePart() {
    return DefinitePart.of(this);
  }
}
