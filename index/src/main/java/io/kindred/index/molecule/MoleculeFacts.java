package io.kindred.index.molecule;

import io.kindred.storage.graph.Atom;
import io.kindred.storage.graph.CommonLabels;
import io.kindred.storage.graph.PackedGraph;
import io.kindred.storage.graph.query.BondKinds;
import io.kindred.storage.graph.query.Fact;
import java.util.Arrays;
import java.util.List;
import org.openscience.cdk.config.Elements;

/**
 * The {@link Fact}s of one undirected stored graph after another, each worked out when it is first
 * asked for. Not thread-safe.
 */
public final class MoleculeFacts {
  private static final int HYDROGEN = CommonLabels.numberOf("H");
  private static final int AROMATIC = CommonLabels.numberOf(Atom.AROMATIC_BOND);

  /** The bond orders of {@link BondKinds} in their low byte, by common label. */
  private static final int[] ORDERS = new int[CommonLabels.COUNT];

  static {
    Arrays.fill(ORDERS, BondKinds.OTHER & BondKinds.CHAIN);
    for (String label :
        List.of("1", "2", "3", Atom.AROMATIC_BOND, Atom.DATIVE_BOND, Atom.ZERO_BOND)) {
      ORDERS[CommonLabels.numberOf(label)] = BondKinds.of(label) & BondKinds.CHAIN;
    }
  }

  private final Rings rings = new Rings();
  private PackedGraph graph = new PackedGraph();
  private boolean ringsKnown;

  /** Turns to a graph, or to what it holds now. */
  public MoleculeFacts load(PackedGraph graph) {
    this.graph = graph;
    ringsKnown = false;
    return this;
  }

  public PackedGraph graph() {
    return graph;
  }

  public int value(Fact fact, int node) {
    return switch (fact) {
      case ELEMENT -> element(node);
      case DEGREE -> graph.degree(node);
      case AROMATIC -> isAromatic(node) ? 1 : 0;
      case CHARGE -> atoms().charge(node);
      case ISOTOPE -> atoms().isotope(node);
      case HYDROGENS -> hydrogens(node);
      case DEUTERIUM -> atoms().detail(node).deuterium();
      case TRITIUM -> atoms().detail(node).tritium();
      case CONNECTIONS -> connections(node);
      case UNSATURATION -> unsaturation(node);
      case VALENCE -> valence(node);
      case HYBRIDISATION -> hybridisation(node);
      case RING_BONDS -> rings().bondsAt(node);
      case SMALLEST_RING -> rings().smallestAt(node);
      case RINGS -> rings().countAt(node);
    };
  }

  public int element(int node) {
    return CommonLabels.element(graph.label(node));
  }

  public boolean isAromatic(int node) {
    for (int arc = graph.firstArc(node), end = graph.endArc(node); arc < end; arc++) {
      if (graph.arcLabel(arc) == AROMATIC) {
        return true;
      }
    }
    return false;
  }

  /** The arc's one bit of {@link BondKinds}, as if it were a chain bond. */
  public int order(int arc) {
    int label = graph.arcLabel(arc);
    // The only label of its own that a reader gives a molecule's bond is "quadruple".
    return label < ORDERS.length
        ? ORDERS[label]
        : (graph.isMolecule() ? BondKinds.QUADRUPLE : BondKinds.OTHER) & BondKinds.CHAIN;
  }

  /** The arc's one bit of {@link BondKinds}. */
  public int kind(int arc) {
    return rings().contains(arc) ? order(arc) << Byte.SIZE : order(arc);
  }

  /** How many bonds must go for no ring to be left. */
  public int ringCount() {
    return graph.arcCount() / 2 - graph.nodeCount() + rings().components();
  }

  private PackedGraph atoms() {
    graph.loadAtoms();
    return graph;
  }

  private Rings rings() {
    if (!ringsKnown) {
      rings.load(graph);
      ringsKnown = true;
    }
    return rings;
  }

  private int hydrogens(int node) {
    int count = atoms().hydrogens(node);
    for (int arc = graph.firstArc(node), end = graph.endArc(node); arc < end; arc++) {
      count += graph.label(graph.neighbour(arc)) == HYDROGEN ? 1 : 0;
    }
    return count;
  }

  private int connections(int node) {
    return graph.degree(node) + atoms().hydrogens(node);
  }

  private int bonds(int node, int kinds) {
    int count = 0;
    for (int arc = graph.firstArc(node), end = graph.endArc(node); arc < end; arc++) {
      count += (order(arc) & kinds) != 0 ? 1 : 0;
    }
    return count;
  }

  private int valence(int node) {
    return connections(node)
        - bonds(node, BondKinds.DATIVE | BondKinds.ZERO_ORDER)
        + unsaturation(node);
  }

  /** An aromatic atom has a double bond in its ring if it would else have an odd electron. */
  private int unsaturation(int node) {
    int extra = 0;
    int loose = 0;
    boolean aromatic = false;
    for (int arc = graph.firstArc(node), end = graph.endArc(node); arc < end; arc++) {
      int order = order(arc);
      aromatic |= (order & BondKinds.AROMATIC) != 0;
      loose += (order & (BondKinds.DATIVE | BondKinds.ZERO_ORDER)) != 0 ? 1 : 0;
      extra += (order & BondKinds.DOUBLE) != 0 ? 1 : (order & BondKinds.TRIPLE) != 0 ? 2 : 0;
      extra += (order & BondKinds.QUADRUPLE) != 0 ? 3 : 0;
    }
    return aromatic ? extra + ((electrons(node) - connections(node) + loose - extra) & 1) : extra;
  }

  /** The outer electrons of an atom of a main group, less its charge. */
  private int electrons(int node) {
    int group = Elements.ofNumber(element(node)).group();
    return (group > 12 ? group - 10 : group) - atoms().charge(node);
  }

  /** By bonds and lone pairs; as in RDKit, a lone pair of N or O beside a multiple bond is flat. */
  private int hybridisation(int node) {
    int element = element(node);
    int orbitals = connections(node) + Math.max(0, electrons(node) - valence(node)) / 2;
    if (element <= 1 || orbitals != 4 || connections(node) == 4) {
      return element <= 1 ? 0 : Math.max(0, orbitals - 1);
    }
    boolean conjugated = isAromatic(node);
    for (int arc = graph.firstArc(node); element <= 10 && arc < graph.endArc(node); arc++) {
      int next = graph.neighbour(arc);
      conjugated |=
          element < 9 && element(next) <= 10 && connections(next) <= 3 && unsaturation(next) > 0;
    }
    return conjugated ? 2 : 3;
  }
}
