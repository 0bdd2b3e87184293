package io.kindred.storage.graph;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.kindred.storage.ByteCursor;
import io.kindred.storage.ByteSink;
import io.kindred.storage.KindredException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of a graph: adjacency arrays that a {@link PackedGraph} takes over without
 * parsing. An edge is an <em>arc</em> at each of its ends, a self-loop a single arc.
 *
 * <pre>
 * byte     1 directed | 2 molecule | bytes per word &lt;&lt; 2 | 32 detailed | 64 extended
 * extended graphs only, from collection format 2 on:
 * byte     1 names | 2 features | 4 lists on nodes | 8 lists on edges | 16 multigraph
 * all graphs:
 * varint   nodes, arcs, own labels
 * bytes    each own label in UTF-8, in byte order; numbered from CommonLabels.COUNT on
 * words    label [nodes], first arc [nodes + 1], neighbour [arcs], code [arcs]
 * molecules only:
 * varint   hydrogens [nodes]
 * varint   marked atoms, then the node, signed charge and isotope of each
 * detailed molecules only, from collection format 2 on:
 * varint   detailed atoms, then the node and the code of the AtomDetail of each
 * bytes    if it has names: each node's, as bytes in UTF-8
 * bytes    if it has features: big-endian floats [nodes, width]
 * </pre>
 *
 * <p>An arc's code is {@code label << 2 | direction}, and a node's arcs are in the order of their
 * neighbours. Which hydrogens were written as atoms matters only in a query, and is not stored.
 * Names and features come last, so that matching never reads them.
 */
public final class GraphCodec {
  static final int DIRECTED = 1;
  static final int MOLECULE = 2;
  static final int WIDTH_SHIFT = 2;
  static final int DETAILED = 32;
  static final int EXTENDED = 64;

  static final int NAMES = 1;
  static final int FEATURES = 2;
  static final int NODE_LISTS = 4;
  static final int EDGE_LISTS = 8;
  static final int MULTIGRAPH = 16;

  private GraphCodec() {}

  /** All that matching needs, which leaves out the nodes' names and features. */
  public static byte[] encode(Graph graph) {
    return encode(graph, null, NodeFeatures.NONE);
  }

  /** The graph with its nodes' names and features. */
  public static byte[] encodeWhole(Graph graph) {
    return encode(graph, graph.names, graph.features);
  }

  private static byte[] encode(Graph graph, @Nullable NodeNames names, float[] features) {
    String[] edgeLabels = Multigraphs.storedLabels(graph);
    Map<String, Integer> own = ownLabels(graph, edgeLabels);
    int nodes = graph.nodeCount();
    int[] labels = new int[nodes];
    for (int node = 0; node < nodes; node++) {
      labels[node] = number(graph.nodeLabel(node), own);
    }
    int[] firstArc = new int[nodes + 1];
    long[] arcs = sortedArcs(graph, edgeLabels, own, firstArc);
    int[] neighbours = new int[arcs.length];
    int[] codes = new int[arcs.length];
    int widest = Math.max(Math.max(nodes, arcs.length), CommonLabels.COUNT + own.size());
    for (int arc = 0; arc < arcs.length; arc++) {
      neighbours[arc] = (int) (arcs[arc] >>> 32);
      codes[arc] = (int) arcs[arc];
      widest = Math.max(widest, codes[arc]);
    }
    int width = (Integer.SIZE - Integer.numberOfLeadingZeros(widest) + 7) / 8;

    ByteSink out = new ByteSink(16 + width * (3 * nodes + 2 * arcs.length));
    boolean molecule = Molecules.isMolecule(graph);
    boolean detailed = Molecules.hasDetails(graph);
    int extensions =
        (names == null ? 0 : NAMES)
            | (features.length == 0 ? 0 : FEATURES)
            | (graph.multigraph ? MULTIGRAPH : 0)
            | lists(graph, own.keySet());
    out.writeByte(
        (graph.isDirected() ? DIRECTED : 0)
            | (molecule ? MOLECULE : 0)
            | width << WIDTH_SHIFT
            | (detailed ? DETAILED : 0)
            | (extensions == 0 ? 0 : EXTENDED));
    if (extensions != 0) {
      out.writeByte(extensions);
    }
    out.writeVarLong(nodes);
    out.writeVarLong(arcs.length);
    out.writeVarLong(own.size());
    own.keySet().forEach(out::writeString);
    out.writeWords(labels, width);
    out.writeWords(firstArc, width);
    out.writeWords(neighbours, width);
    out.writeWords(codes, width);
    if (molecule) {
      writeAtoms(graph, out);
    }
    if (detailed) {
      writeDetails(graph, out);
    }
    if (names != null) {
      out.writeBytes(names.bytes);
    }
    if (features.length > 0) {
      ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * features.length);
      bytes.asFloatBuffer().put(features);
      out.writeBytes(bytes.array());
    }
    return out.toArray();
  }

  private static int lists(Graph graph, Set<String> ownLabels) {
    if (ownLabels.isEmpty() || ownLabels.stream().noneMatch(LabelLists::isList)) {
      return 0;
    }
    return (LabelLists.areOnNodes(graph) ? NODE_LISTS : 0)
        | (LabelLists.areOnEdges(graph) ? EDGE_LISTS : 0);
  }

  private static Map<String, Integer> ownLabels(Graph graph, String[] edgeLabels) {
    Set<String> labels = new HashSet<>();
    for (int i = 0; i < graph.nodeCount() + graph.edgeCount(); i++) {
      String label = i < graph.nodeCount() ? graph.nodeLabel(i) : edgeLabels[i - graph.nodeCount()];
      if (CommonLabels.numberOf(label) < 0) {
        labels.add(label);
      }
    }
    if (labels.isEmpty()) {
      return Map.of();
    }
    Map<String, Integer> numbers = new LinkedHashMap<>();
    labels.stream()
        .sorted(Comparator.comparing(label -> label.getBytes(UTF_8), Arrays::compareUnsigned))
        .forEachOrdered(label -> numbers.put(label, CommonLabels.COUNT + numbers.size()));
    return numbers;
  }

  private static int number(String label, Map<String, Integer> own) {
    int common = CommonLabels.numberOf(label);
    return common >= 0 ? common : requireNonNull(own.get(label));
  }

  /** Each arc as {@code neighbour << 32 | code}, node by node; fills in {@code firstArc}. */
  private static long[] sortedArcs(
      Graph graph, String[] edgeLabels, Map<String, Integer> own, int[] firstArc) {
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      firstArc[graph.source(edge) + 1]++;
      if (graph.source(edge) != graph.target(edge)) {
        firstArc[graph.target(edge) + 1]++;
      }
    }
    for (int node = 0; node < graph.nodeCount(); node++) {
      firstArc[node + 1] += firstArc[node];
    }
    long[] arcs = new long[firstArc[graph.nodeCount()]];
    int[] next = firstArc.clone();
    int out = graph.isDirected() ? PackedGraph.OUT : 0;
    int in = graph.isDirected() ? PackedGraph.IN : 0;
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      int source = graph.source(edge);
      int target = graph.target(edge);
      int code = number(edgeLabels[edge], own) << PackedGraph.DIRECTION_BITS;
      arcs[next[source]++] = ((long) target << 32) | code | out;
      if (source != target) {
        arcs[next[target]++] = ((long) source << 32) | code | in;
      }
    }
    for (int node = 0; node < graph.nodeCount(); node++) {
      Arrays.sort(arcs, firstArc[node], firstArc[node + 1]);
    }
    return arcs;
  }

  private static void writeAtoms(Graph graph, ByteSink out) {
    List<Integer> marked = new ArrayList<>();
    for (int node = 0; node < graph.nodeCount(); node++) {
      Atom atom = Molecules.atom(graph, node);
      out.writeVarLong(atom.hydrogens());
      if (atom.charge() != 0 || atom.isotope() != 0) {
        marked.add(node);
      }
    }
    out.writeVarLong(marked.size());
    for (int node : marked) {
      out.writeVarLong(node);
      out.writeSigned(Molecules.atom(graph, node).charge());
      out.writeVarLong(Molecules.atom(graph, node).isotope());
    }
  }

  private static void writeDetails(Graph graph, ByteSink out) {
    int[] codes = new int[graph.nodeCount()];
    int count = 0;
    for (int node = 0; node < codes.length; node++) {
      codes[node] = Molecules.atom(graph, node).detail().code();
      count += codes[node] == 0 ? 0 : 1;
    }
    out.writeVarLong(count);
    for (int node = 0; node < codes.length; node++) {
      if (codes[node] != 0) {
        out.writeVarLong(node);
        out.writeVarLong(codes[node]);
      }
    }
  }

  /**
   * Unlike {@link PackedGraph#load}, it spends no more than the bytes warrant, whatever they are.
   */
  public static Graph decode(byte[] bytes, int offset) {
    checkCounts(bytes, offset);
    PackedGraph packed = new PackedGraph().load(bytes, offset);
    Graph graph = structure(packed);
    if (!packed.hasNodeData()) {
      return graph;
    }
    NodeNames names = packed.storedNames();
    if (names != null) {
      names.starts();
    }
    return NodeFeatures.attach(graph.with(names, NodeFeatures.NONE), packed.features());
  }

  private static void checkCounts(byte[] bytes, int offset) {
    ByteCursor in = new ByteCursor().reset(bytes, offset);
    in.skip((in.readByte() & EXTENDED) == 0 ? 0 : 1);
    for (String parts : List.of("nodes", "arcs", "labels")) {
      long count = in.readVarLong();
      if (count < 0 || count > bytes.length - offset) {
        throw new KindredException("a stored graph claims more " + parts + " than it has bytes");
      }
    }
  }

  private static Graph structure(PackedGraph packed) {
    Graph.Builder graph = packed.isDirected() ? Graph.directed() : Graph.undirected();
    graph.keepsParallelEdges = packed.isMultigraph();
    for (int node = 0; node < packed.nodeCount(); node++) {
      if (packed.degree(node) < 0) {
        throw new KindredException("the arcs of a stored graph are out of order");
      }
      graph.addNode(packed.labelText(packed.label(node)));
    }
    for (int node = 0; node < packed.nodeCount(); node++) {
      for (int arc = packed.firstArc(node); arc < packed.endArc(node); arc++) {
        if (packed.startsEdge(node, arc)) {
          graph.addEdge(node, packed.neighbour(arc), packed.labelText(packed.arcLabel(arc)));
        }
      }
    }
    if (!packed.isMolecule()) {
      return graph.build();
    }
    packed.loadAtoms();
    Atom[] atoms = new Atom[packed.nodeCount()];
    Arrays.setAll(
        atoms,
        n ->
            new Atom(
                packed.charge(n), packed.isotope(n), packed.hydrogens(n), 0, packed.detail(n)));
    return Molecules.build(graph, atoms);
  }
}
