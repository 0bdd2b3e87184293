package io.kindred.storage.graph.chem;

import io.kindred.storage.graph.CommonLabels;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Molecules;
import io.kindred.storage.graph.query.BondKinds;
import io.kindred.storage.graph.query.Condition;
import io.kindred.storage.graph.query.Fact;
import io.kindred.storage.graph.query.HydrogenChoices;
import io.kindred.storage.graph.query.QueryPattern;
import io.kindred.storage.text.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.openscience.cdk.config.Elements;
import org.openscience.cdk.graph.Cycles;
import org.openscience.cdk.interfaces.IAtom;
import org.openscience.cdk.interfaces.IAtomContainer;

/**
 * Collects what a query demands beyond its structure, by that structure's atoms and bonds, and
 * makes the {@link QueryPattern} of both.
 */
final class QueryFeatures {
  /** A count that is that of the query itself. */
  static final int AS_DRAWN = -2;

  static final String OTHER_STEREO =
      "some of the query's stereo is not read: only tetrahedral centres and double bonds have any";

  private static final Condition HYDROGEN = Fact.ELEMENT.is(IAtom.H);
  private static final Condition HALOGEN =
      Condition.elements(IntStream.of(IAtom.F, IAtom.Cl, IAtom.Br, IAtom.I, IAtom.At));

  private final Structure structure;
  private final Condition[] conditions;
  private final int[] kinds;
  private final int[] arrangements;
  private final int[] components;
  private final BitSet orHydrogen = new BitSet();
  private final Set<String> warnings = new LinkedHashSet<>();

  QueryFeatures(Structure structure) {
    this.structure = structure;
    conditions = new Condition[structure.symbols.length];
    arrangements = new int[conditions.length];
    components = new int[conditions.length];
    kinds = new int[structure.orders.length];
    Arrays.fill(conditions, Condition.always());
    Arrays.fill(arrangements, QueryPattern.AS_WRITTEN);
    Arrays.setAll(kinds, bond -> BondKinds.of(structure.label(bond)));
  }

  /** Whether the structure states no element for the atom. */
  boolean isOpen(int atom) {
    return atom < conditions.length && structure.symbols[atom].isEmpty();
  }

  void demand(int atom, Condition condition) throws IOException {
    conditions[checked(atom)] = conditions[atom].and(condition);
  }

  private int checked(int atom) throws IOException {
    if (atom < 0 || atom >= conditions.length) {
      throw new IOException("a query feature names an atom that is not there");
    }
    return atom;
  }

  /** Reads A, Q, X or M, with or without an H after it; returns false for any other label. */
  boolean setGeneric(int atom, String label) throws IOException {
    if (!label.matches("[AQXM]H?")) {
      return false;
    }
    demand(
        atom,
        switch (label.charAt(0)) {
          case 'Q' -> Fact.ELEMENT.is(IAtom.C).or(HYDROGEN).negated();
          case 'X' -> HALOGEN;
          case 'M' -> Metals.ANY;
          default -> HYDROGEN.negated();
        });
    if (label.endsWith("H")) {
      conditions[atom] = conditions[atom].or(HYDROGEN);
      allowHydrogen(atom);
    }
    return true;
  }

  void setList(int atom, List<String> symbols, boolean excluded) throws IOException {
    int[] elements = new int[symbols.size()];
    for (int i = 0; i < elements.length; i++) {
      elements[i] = CommonLabels.element(CommonLabels.numberOf(symbols.get(i)));
      if (elements[i] == 0) {
        throw new IOException(Words.quote(symbols.get(i)) + " in an atom list is not an element");
      }
    }
    Condition listed = Condition.elements(Arrays.stream(elements));
    demand(atom, excluded ? listed.negated() : listed);
    if (!excluded && symbols.contains(Structure.HYDROGEN)) {
      allowHydrogen(atom);
    }
  }

  /** Lets a hydrogen of its neighbour stand for an atom at the end of a single bond. */
  void allowHydrogen(int atom) throws UnsupportedFeature {
    int[] bonds = structure.bondsOf(atom);
    if (bonds.length == 1 && (kinds[bonds[0]] & BondKinds.SINGLE & BondKinds.CHAIN) != 0) {
      int bearer = structure.other(bonds[0], atom);
      orHydrogen.set(atom, !orHydrogen.get(bearer) && !structure.symbols[bearer].equals("H"));
    }
    if (orHydrogen.cardinality() > HydrogenChoices.MOST) {
      throw new UnsupportedFeature(
          "more than " + HydrogenChoices.MOST + " atoms that may or may not be hydrogens",
          "leave out those that may be anything");
    }
  }

  /** So many bonds to atoms other than hydrogen; 6 means 6 or more. */
  void demandSubstituents(int atom, int count) throws IOException {
    long drawn =
        Arrays.stream(structure.bondsOf(checked(atom)))
            .filter(bond -> !structure.symbols[structure.other(bond, atom)].equals("H"))
            .count();
    demand(atom, count(Fact.DEGREE, count, (int) drawn, 6));
  }

  /** So many ring bonds; 4 means 4 or more. */
  void demandRingBonds(int atom, int count) throws IOException {
    IAtomContainer container = CdkMolecules.toContainer(structure);
    Cycles.markRingAtomsAndBonds(container);
    long drawn =
        Arrays.stream(structure.bondsOf(checked(atom)))
            .filter(bond -> container.getBond(bond).isInRing())
            .count();
    demand(atom, count(Fact.RING_BONDS, count, (int) drawn, 4));
  }

  private static Condition count(Fact fact, int count, int drawn, int most) {
    return count == AS_DRAWN
        ? fact.is(drawn)
        : count >= most ? fact.atLeast(count) : fact.is(count);
  }

  /** At least so many hydrogens beside those that are drawn; with 0, none beside them. */
  void demandHydrogens(int atom, int count) throws IOException {
    int[] drawn = new int[conditions.length];
    structure.nodes(drawn);
    int total = drawn[checked(atom)] + count;
    demand(atom, count == 0 ? Fact.HYDROGENS.is(total) : Fact.HYDROGENS.atLeast(total));
  }

  void demandUnsaturation(int atom) throws IOException {
    demand(atom, Fact.UNSATURATION.atLeast(1).or(Fact.AROMATIC.is(1)));
  }

  /** Leaves the bond only those of its {@link BondKinds} that are among these. */
  void restrictBond(int bond, int allowed) {
    kinds[bond] &= allowed;
  }

  void setArrangements(int atom, int allowed) {
    arrangements[atom] = allowed;
  }

  void setComponent(int atom, int component) {
    components[atom] = component;
  }

  void warn(String warning) {
    warnings.add(warning);
  }

  void warnOfAlias(String alias) {
    warn("the alias " + Words.quote(alias) + " is not expanded: only the atom under it counts");
  }

  void warnOfRepeats() {
    warn("the query's polymer or mixture brackets are not honoured: each atom counts once");
  }

  void warnOfOtherStereo() {
    warn(OTHER_STEREO);
  }

  /** The structure's graph, with the pattern if that says more. */
  Graph attachTo(Graph graph) {
    OpenRings.allowAromatic(structure, kinds);
    boolean plain =
        warnings.isEmpty()
            && Arrays.stream(conditions).allMatch(Condition.always()::equals)
            && IntStream.range(0, kinds.length)
                .allMatch(bond -> kinds[bond] == BondKinds.of(structure.label(bond)));
    return plain ? graph : Molecules.withPattern(graph, toPattern(graph));
  }

  /** The pattern, given the structure's graph. */
  QueryPattern toPattern(Graph graph) {
    int[] nodes = structure.nodes(new int[conditions.length]);
    List<QueryPattern.Node> atoms = new ArrayList<>(QueryPattern.of(graph).atoms());
    for (int atom = 0; atom < nodes.length; atom++) {
      if (nodes[atom] >= 0) {
        QueryPattern.Node plain = atoms.get(nodes[atom]);
        atoms.set(
            nodes[atom],
            new QueryPattern.Node(
                conditions[atom].and(plain.condition()),
                plain.detail(),
                arrangements[atom],
                components[atom],
                orHydrogen.get(atom)));
      }
    }
    List<QueryPattern.Bond> bonds = new ArrayList<>();
    for (int bond = 0; bond < kinds.length; bond++) {
      int begin = nodes[structure.begins[bond]];
      int end = nodes[structure.ends[bond]];
      if (begin >= 0 && end >= 0) {
        bonds.add(new QueryPattern.Bond(Math.min(begin, end), Math.max(begin, end), kinds[bond]));
      }
    }
    bonds.sort(
        Comparator.comparingInt(QueryPattern.Bond::begin).thenComparingInt(QueryPattern.Bond::end));
    return new QueryPattern(atoms, bonds, List.copyOf(warnings));
  }

  /** Apart, so that a query without metals loads no CDK. */
  private static final class Metals {
    static final Condition ANY =
        Condition.elements(IntStream.rangeClosed(1, IAtom.Og).filter(Elements::isMetal));
  }
}
