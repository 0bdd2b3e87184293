package io.kindred.index.screen;

import io.kindred.index.molecule.MoleculeFacts;
import io.kindred.storage.graph.PackedGraph;
import io.kindred.storage.graph.query.BondKinds;
import io.kindred.storage.graph.query.Bounds;
import io.kindred.storage.graph.query.Fact;
import java.util.Arrays;

/**
 * The kinds of atom and bond in a molecule, as terms that can be read back. A pattern is screened
 * by asking each kind in a segment whether it may match, which serves alternatives and negations.
 *
 * <p>An atom's term holds, from the highest bits down, its type (element and aromaticity), the sign
 * of its charge, and the counts of {@link #COUNTS}, whose highest value means that or more. A
 * bond's term is {@link #BOND}, the types of its ends, and the number of its bit in {@link
 * BondKinds}.
 */
public final class KindTerms {
  /** Every graph that has any of these terms has this one. */
  public static final int LISTED = 1 << 25;

  /** The number of types. */
  public static final int TYPES = 256;

  /** More than any count, and yet safe to add up. */
  private static final int UNBOUNDED = 1 << 28;

  private static final int BOND = 1 << 24;
  private static final int WITHOUT_ORDER = BondKinds.DATIVE | BondKinds.ZERO_ORDER;
  private static final int TYPE_SHIFT = 16;
  private static final int CHARGE_SHIFT = 14;
  private static final Fact[] COUNTS = {
    Fact.HYDROGENS, Fact.DEGREE, Fact.RING_BONDS, Fact.UNSATURATION, Fact.SMALLEST_RING
  };
  private static final int[] COUNT_BITS = {3, 3, 2, 2, 4};

  private static final ThreadLocal<MoleculeFacts> FACTS =
      ThreadLocal.withInitial(MoleculeFacts::new);

  private KindTerms() {}

  /**
   * The distinct terms of a molecule. Another graph has none, and so has a molecule whose counts do
   * not add up to its valences: one with a bonded hydrogen as a node, or a bond without an order.
   */
  public static int[] of(PackedGraph graph) {
    if (!graph.isMolecule() || graph.isDirected()) {
      return new int[0];
    }
    MoleculeFacts facts = FACTS.get().load(graph);
    int[] terms = new int[graph.nodeCount() + graph.arcCount() / 2 + 1];
    int count = graph.nodeCount();
    for (int node = 0; node < graph.nodeCount(); node++) {
      terms[node] = atom(facts, node);
      for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
        if (facts.element(node) == 1 || (facts.order(arc) & WITHOUT_ORDER) != 0) {
          return new int[0];
        } else if (graph.neighbour(arc) < node) {
          int own = type(terms[node]);
          int other = type(terms[graph.neighbour(arc)]);
          int kind = Integer.numberOfTrailingZeros(facts.kind(arc));
          terms[count++] =
              BOND
                  | (Math.min(own, other) << TYPE_SHIFT)
                  | (Math.max(own, other) << Byte.SIZE)
                  | kind;
        }
      }
    }
    terms[count++] = LISTED;
    Arrays.sort(terms, 0, count);
    int distinct = 1;
    for (int i = 1; i < count; i++) {
      if (terms[i] != terms[distinct - 1]) {
        terms[distinct++] = terms[i];
      }
    }
    return Arrays.copyOf(terms, distinct);
  }

  private static int atom(MoleculeFacts facts, int node) {
    int term = 0;
    for (int i = 0; i < COUNTS.length; i++) {
      int most = (1 << COUNT_BITS[i]) - 1;
      term = (term << COUNT_BITS[i]) | Math.min(most, facts.value(COUNTS[i], node));
    }
    int type = 2 * facts.element(node) + (facts.isAromatic(node) ? 1 : 0);
    int sign = 1 + Integer.signum(facts.value(Fact.CHARGE, node));
    return (type << TYPE_SHIFT) | (sign << CHARGE_SHIFT) | term;
  }

  public static boolean isAtom(int term) {
    return term < BOND;
  }

  public static boolean isBond(int term) {
    return (term & BOND) != 0;
  }

  /** The type of an atom, or of one end of a bond: twice the element, plus 1 if aromatic. */
  public static int type(int term) {
    return (term >>> TYPE_SHIFT) % TYPES;
  }

  /** The type of a bond's other end. */
  public static int otherType(int term) {
    return (term >>> Byte.SIZE) % TYPES;
  }

  /** A bond's bit of {@link BondKinds}. */
  public static int kind(int term) {
    return 1 << (term % TYPES);
  }

  /** Sets what a type says of an atom. */
  public static Bounds describeType(int type, Bounds atom) {
    return atom.set(Fact.ELEMENT, type / 2).set(Fact.AROMATIC, type % 2);
  }

  /** Sets what a term says of an atom. */
  public static Bounds describe(int term, Bounds atom) {
    int rest = term;
    for (int i = COUNTS.length - 1; i >= 0; i--) {
      int most = (1 << COUNT_BITS[i]) - 1;
      atom.set(COUNTS[i], rest & most, (rest & most) == most ? UNBOUNDED : rest & most);
      rest >>>= COUNT_BITS[i];
    }
    int sign = (rest & 3) - 1;
    atom.set(Fact.CHARGE, sign < 0 ? Integer.MIN_VALUE : sign, sign > 0 ? Integer.MAX_VALUE : sign);
    int connections = atom.high(Fact.DEGREE) + atom.high(Fact.HYDROGENS);
    int fewest = atom.low(Fact.DEGREE) + atom.low(Fact.HYDROGENS);
    atom.set(Fact.CONNECTIONS, fewest, connections);
    atom.set(
        Fact.VALENCE,
        fewest + atom.low(Fact.UNSATURATION),
        connections + atom.high(Fact.UNSATURATION));
    int ringBonds = atom.low(Fact.RING_BONDS);
    atom.set(Fact.RINGS, Math.min(1, ringBonds), ringBonds == 0 ? 0 : Integer.MAX_VALUE);
    return describeType(type(term), atom);
  }
}
