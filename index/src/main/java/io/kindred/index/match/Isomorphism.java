package io.kindred.index.match;

import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.Multigraphs;
import io.kindred.storage.graph.PackedGraph;
import io.kindred.storage.graph.Stereo;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Decides whether graphs are the same as one graph, by a search for an induced match in which each
 * node keeps its colour. Not thread-safe.
 */
final class Isomorphism implements Demands {
  private static final int ROUNDS = 8;

  /** Whether an atom of the other molecule may stand for one of this. */
  interface AtomRule {
    boolean agree(PackedGraph own, int node, PackedGraph other, int image);
  }

  private final PackedGraph own;
  private final PackedGraph other = new PackedGraph();
  private final boolean edgeLabels;
  private final long[] colours;
  private final MatchPlan plan = new MatchPlan();
  private final SubgraphSearch search = new SubgraphSearch(true);
  private final StereoCheck stereo;
  private long[] otherColours = {};
  private AtomRule atoms = Isomorphism::equalAtoms;

  /** Without {@code edgeLabels}, bonds may differ in their orders. */
  Isomorphism(Graph graph, boolean edgeLabels) {
    this.edgeLabels = edgeLabels;
    own = new PackedGraph().load(GraphCodec.encode(graph), 0);
    own.loadAtoms();
    colours = ColourRefinement.colours(own, ROUNDS, edgeLabels);
    Map<Long, Integer> counts = new HashMap<>();
    Arrays.stream(colours).forEach(colour -> counts.merge(colour, 1, Integer::sum));
    int[] frequencies =
        Arrays.stream(colours).mapToInt(colour -> counts.getOrDefault(colour, 0)).toArray();
    plan.compile(new PackedGraph().load(GraphCodec.encode(bare(graph)), 0), frequencies, this);
    stereo = StereoCheck.exact().prepare(own, plan, other);
  }

  /** The plan's graph, without atoms: those are the rule's to compare. */
  private Graph bare(Graph graph) {
    Graph.Builder bare = Multigraphs.builderLike(graph);
    IntStream.range(0, graph.nodeCount()).forEach(node -> bare.addNode(graph.nodeLabel(node)));
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      bare.addEdge(graph.source(edge), graph.target(edge), edgeLabels ? graph.edgeLabel(edge) : "");
    }
    return bare.build();
  }

  static boolean equalAtoms(PackedGraph own, int node, PackedGraph other, int image) {
    return own.charge(node) == other.charge(image)
        && own.hydrogens(node) == other.hydrogens(image)
        && equalIsotopes(own, node, other, image);
  }

  static boolean equalIsotopes(PackedGraph own, int node, PackedGraph other, int image) {
    return own.isotope(node) == other.isotope(image)
        && own.detail(node).deuterium() == other.detail(image).deuterium()
        && own.detail(node).tritium() == other.detail(image).tritium();
  }

  /** Whether the two nodes may be images of each other under some symmetry. */
  boolean looksAlike(int node, int second) {
    return colours[node] == colours[second];
  }

  Decision test(Graph graph, AtomRule rule, Effort effort) {
    other.load(GraphCodec.encode(graph), 0);
    if (other.isDirected() != own.isDirected()
        || other.nodeCount() != own.nodeCount()
        || other.arcCount() != own.arcCount()) {
      return Decision.NO;
    }
    otherColours = ColourRefinement.colours(other, ROUNDS, edgeLabels);
    if (Arrays.stream(colours).sum() != Arrays.stream(otherColours).sum()) {
      return Decision.NO;
    }
    atoms = rule;
    other.loadAtoms();
    other.adoptLabelsOf(own);
    return stereo.decide(() -> search.find(plan, other, -1, effort));
  }

  int[] mapping() {
    return search.mapping(plan);
  }

  @Override
  public boolean admits(int step, int[] images) {
    int node = plan.steps[step].node;
    boolean molecules = own.isMolecule() && other.isMolecule();
    return colours[node] == otherColours[images[step]]
        && (!molecules
            || (atoms.agree(own, node, other, images[step]) && stereo.admits(step, images)));
  }

  @Override
  public boolean allows(int step, int image) {
    return colours[plan.steps[step].node] == otherColours[image];
  }

  @Override
  public boolean isLocal() {
    return !own.isMolecule() || !other.isMolecule();
  }

  @Override
  public boolean alike(int node, int twin) {
    for (int arc = own.firstArc(node); arc < own.endArc(node); arc++) {
      if (own.detail(own.neighbour(arc)).stereo() != Stereo.NONE) {
        return false;
      }
    }
    return own.detail(node).stereo() == Stereo.NONE
        && own.detail(twin).stereo() == Stereo.NONE
        && equalAtoms(own, node, own, twin);
  }
}
