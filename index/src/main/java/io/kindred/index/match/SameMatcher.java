package io.kindred.index.match;

import io.kindred.index.Ignore;
import io.kindred.storage.graph.Atom;
import io.kindred.storage.graph.CommonLabels;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.Molecules;
import io.kindred.storage.graph.PackedGraph;
import io.kindred.storage.graph.Stereo;
import io.kindred.storage.graph.chem.Tautomers;
import java.util.Arrays;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * Accepts the graphs that are the query under another numbering. Two molecules must also agree in
 * charges, isotopes, hydrogens and stereo, as far as the rules do not ignore these.
 */
public final class SameMatcher implements Matcher {
  /**
   * What is compared of a graph.
   *
   * @param nodes the graph's node for each of the part's
   * @param lostIon whether a charged component was left out, so that the part's charges are moot
   */
  private record Part(Graph graph, int[] nodes, boolean lostIon) {
    /** Tautomers and an acid with its anion agree in this. */
    int neutralHydrogens() {
      return sum(atom -> atom.hydrogens() - atom.charge());
    }

    int sum(ToIntFunction<Atom> value) {
      return IntStream.range(0, nodes.length)
          .map(node -> value.applyAsInt(Molecules.atom(graph, node)))
          .sum();
    }
  }

  private final MatchRules rules;
  private final boolean tautomers;
  private final int queryNodes;
  private final Part query;
  private final Isomorphism asWritten;
  private final PackedGraph stored = new PackedGraph();
  private int[] mapping = {};

  public SameMatcher(Graph query, MatchRules rules) {
    this.rules = rules;
    tautomers = rules.ignores(Ignore.TAUTOMER);
    queryNodes = query.nodeCount();
    this.query = part(query, new PackedGraph().load(GraphCodec.encode(query), 0));
    asWritten = isomorphism(this.query.graph);
  }

  private Isomorphism isomorphism(Graph graph) {
    return new Isomorphism(graph, !(tautomers && Molecules.isMolecule(graph)));
  }

  @Override
  public Decision test(byte[] bytes, int offset, Effort effort) {
    stored.load(bytes, offset);
    if (stored.nodeCount() != queryNodes && !rules.ignores(Ignore.SALT)) {
      return Decision.NO;
    }
    Part other = part(GraphCodec.decode(bytes, offset), stored);
    boolean anyCharge = rules.ignores(Ignore.CHARGE) || query.lostIon || other.lostIon;
    if (other.nodes.length != query.nodes.length
        || (tautomers && query.neutralHydrogens() != other.neutralHydrogens())
        || (tautomers && !anyCharge && query.sum(Atom::charge) != other.sum(Atom::charge))) {
      return Decision.NO;
    }
    Isomorphism.AtomRule rule =
        (own, node, host, image) -> agree(own, node, host, image, anyCharge);
    Isomorphism same = asWritten;
    Decision decision = same.test(other.graph, rule, effort);
    if (decision == Decision.NO
        && (Molecules.hasDetails(query.graph) || Molecules.hasDetails(other.graph))) {
      same = isomorphism(VoidStereo.removed(query.graph));
      decision = same.test(VoidStereo.removed(other.graph), rule, effort);
    }
    if (decision == Decision.YES) {
      int[] images = same.mapping();
      mapping = new int[queryNodes];
      Arrays.fill(mapping, -1);
      for (int node = 0; node < images.length; node++) {
        mapping[query.nodes[node]] = other.nodes[images[node]];
      }
    }
    return decision;
  }

  private boolean agree(
      PackedGraph own, int node, PackedGraph other, int image, boolean anyCharge) {
    boolean mobile = tautomers && Tautomers.isMobile(CommonLabels.element(own.label(node)));
    boolean chargesDiffer = own.charge(node) != other.charge(image);
    return Isomorphism.equalIsotopes(own, node, other, image)
        && (mobile || (chargesDiffer ? anyCharge : own.hydrogens(node) == other.hydrogens(image)));
  }

  private Part part(Graph whole, PackedGraph packed) {
    Set<Ignore> isotopes = rules.ignores(Ignore.ISOTOPE) ? Set.of(Ignore.ISOTOPE) : Set.of();
    Graph graph =
        Molecules.mapAtoms(
            new MatchRules(false, isotopes).strip(whole),
            (atom, node) ->
                heedsStereo(atom, packed, node)
                    ? atom
                    : atom.with(atom.detail().with(Stereo.NONE)));
    if (!rules.ignores(Ignore.SALT) || !Molecules.isMolecule(graph)) {
      return new Part(graph, IntStream.range(0, graph.nodeCount()).toArray(), false);
    }
    int[] nodes = Parents.nodes(packed);
    Graph.Builder parent = Graph.undirected();
    Arrays.stream(nodes).forEach(node -> parent.addNode(graph.nodeLabel(node)));
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      int source = Arrays.binarySearch(nodes, graph.source(edge));
      if (source >= 0) {
        parent.addEdge(
            source, Arrays.binarySearch(nodes, graph.target(edge)), graph.edgeLabel(edge));
      }
    }
    Atom[] atoms =
        Arrays.stream(nodes).mapToObj(n -> Molecules.atom(graph, n)).toArray(Atom[]::new);
    boolean lostIon =
        IntStream.range(0, graph.nodeCount())
            .anyMatch(
                n -> Arrays.binarySearch(nodes, n) < 0 && Molecules.atom(graph, n).charge() != 0);
    return new Part(Molecules.build(parent, atoms), nodes, lostIon);
  }

  /** Among tautomers, a double bond to an atom with mobile hydrogens may turn. */
  private boolean heedsStereo(Atom atom, PackedGraph graph, int node) {
    boolean turns =
        tautomers
            && atom.detail().stereo().isDoubleBond()
            && VoidStereo.ends(graph, node).stream()
                .anyMatch(end -> Tautomers.isMobile(CommonLabels.element(graph.label(end))));
    return !turns && !rules.ignores(Ignore.STEREO);
  }

  @Override
  public int[] mapping() {
    return mapping.clone();
  }
}
