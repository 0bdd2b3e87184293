package io.kindred.storage.graph;

import io.kindred.storage.ByteCursor;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A reusable view of one stored graph (see {@link GraphCodec}), in which labels are numbers.
 * Loading the next graph allocates nothing once the view has grown. It keeps a reference to the
 * bytes, which must not change while it is in use. Not thread-safe.
 */
public final class PackedGraph {
  /** The low bits of an arc's code: 0 if undirected, else {@link #OUT} or {@link #IN}. */
  public static final int DIRECTION_BITS = 2;

  public static final int DIRECTION_MASK = (1 << DIRECTION_BITS) - 1;
  public static final int OUT = 1;
  public static final int IN = 2;

  private final ByteCursor in = new ByteCursor();
  private final OwnLabels ownLabels = new OwnLabels();
  private boolean directed;
  private boolean molecule;
  private boolean detailed;
  private boolean atomsLoaded;
  private int extensions;
  private byte[] bytes = {};
  private int nodes;
  private int[] labels = {};
  private int[] firstArc = {0};
  private int[] neighbours = {};
  private int[] codes = {};
  private int[] hydrogens = {};
  private int[] charges = {};
  private int[] isotopes = {};
  private int[] details = {};
  private int[] translation = {};

  /** The length for a reused array: room to grow for small graphs, and little waste for large. */
  public static int roomFor(int count) {
    return count + Math.min(count, 1024);
  }

  /** Turns to the graph stored at {@code offset}. */
  public PackedGraph load(byte[] bytes, int offset) {
    int flags = in.reset(bytes, offset).readByte();
    directed = (flags & GraphCodec.DIRECTED) != 0;
    molecule = (flags & GraphCodec.MOLECULE) != 0;
    detailed = (flags & GraphCodec.DETAILED) != 0;
    extensions = (flags & GraphCodec.EXTENDED) == 0 ? 0 : in.readByte();
    this.bytes = bytes;
    atomsLoaded = false;
    nodes = in.readVarInt();
    int arcs = in.readVarInt();
    ownLabels.load(bytes, in, in.readVarInt());
    if (labels.length < nodes) {
      labels = new int[roomFor(nodes)];
      firstArc = new int[labels.length + 1];
    }
    if (codes.length < arcs) {
      neighbours = new int[roomFor(arcs)];
      codes = new int[neighbours.length];
    }
    int width = (flags & (GraphCodec.DETAILED - 1)) >>> GraphCodec.WIDTH_SHIFT;
    in.readWords(labels, firstArc, nodes, width);
    firstArc[nodes] = arcs;
    in.skip(width);
    in.readWords(neighbours, codes, arcs, width);
    return this;
  }

  /** Makes {@link #hydrogens}, {@link #charge}, {@link #isotope} and {@link #detail} readable. */
  public void loadAtoms() {
    if (atomsLoaded) {
      return;
    }
    atomsLoaded = true;
    if (hydrogens.length < nodes) {
      hydrogens = new int[labels.length];
      charges = new int[labels.length];
      isotopes = new int[labels.length];
    }
    if (molecule) {
      in.readVarInts(hydrogens, nodes);
    } else {
      Arrays.fill(hydrogens, 0, nodes, 0);
    }
    Arrays.fill(charges, 0, nodes, 0);
    Arrays.fill(isotopes, 0, nodes, 0);
    for (int marked = molecule ? in.readVarInt() : 0; marked > 0; marked--) {
      int node = in.readVarInt();
      charges[node] = (int) in.readSigned();
      isotopes[node] = in.readVarInt();
    }
    if (detailed) {
      loadDetails();
    }
  }

  private void loadDetails() {
    if (details.length < nodes) {
      details = new int[labels.length];
    }
    Arrays.fill(details, 0, nodes, 0);
    for (int left = in.readVarInt(); left > 0; left--) {
      int node = in.readVarInt();
      details[node] = in.readVarInt();
    }
  }

  boolean hasNodeData() {
    return has(GraphCodec.NAMES | GraphCodec.FEATURES);
  }

  /** As {@link Graph#nodeNames}. The list outlasts this view. */
  public List<String> nodeNames() {
    NodeNames names = storedNames();
    return names == null ? List.of() : names;
  }

  @Nullable NodeNames storedNames() {
    return has(GraphCodec.NAMES) ? new NodeNames(afterAtoms().readBytes(), nodes) : null;
  }

  float[] features() {
    if (!has(GraphCodec.FEATURES)) {
      return NodeFeatures.NONE;
    }
    ByteCursor tail = afterAtoms();
    tail.skip(has(GraphCodec.NAMES) ? tail.readVarInt() : 0);
    int length = tail.readVarInt();
    FloatBuffer stored = ByteBuffer.wrap(bytes, tail.position(), length).asFloatBuffer();
    float[] features = new float[stored.remaining()];
    stored.get(features);
    return features;
  }

  private ByteCursor afterAtoms() {
    loadAtoms();
    return new ByteCursor().reset(bytes, in.position());
  }

  private boolean has(int extension) {
    return (extensions & extension) != 0;
  }

  boolean isMultigraph() {
    return has(GraphCodec.MULTIGRAPH);
  }

  /**
   * Whether nodes may match though their labels' numbers differ, as some are {@link LabelLists}.
   */
  public boolean hasLooseNodeLabels() {
    return has(GraphCodec.NODE_LISTS);
  }

  /** The same for edges, also where the labels of {@link Multigraphs} number their copies. */
  public boolean hasLooseEdgeLabels() {
    return has(GraphCodec.EDGE_LISTS | GraphCodec.MULTIGRAPH);
  }

  /** Takes the labels off all nodes, all edges or both. Call it after {@link #dropDirection}. */
  public PackedGraph dropLabels(boolean ofNodes, boolean ofEdges) {
    Arrays.fill(labels, 0, ofNodes ? nodes : 0, CommonLabels.NONE);
    for (int arc = 0; ofEdges && arc < arcCount(); arc++) {
      codes[arc] &= DIRECTION_MASK;
    }
    return this;
  }

  /**
   * Renumbers the labels, so that they equal the other graph's exactly where their texts do. After
   * this, {@link #labelText} and {@link #labelHash} no longer apply.
   */
  public void adoptLabelsOf(PackedGraph other) {
    int count = ownLabels.count();
    if (count == 0) {
      return;
    }
    if (translation.length < count) {
      translation = new int[2 * count];
    }
    for (int i = 0; i < count; i++) {
      int shared = other.ownLabels.find(ownLabels, i);
      translation[i] = CommonLabels.COUNT + (shared >= 0 ? shared : other.ownLabels.count() + i);
    }
    for (int node = 0; node < nodes; node++) {
      labels[node] = translated(labels[node]);
    }
    for (int arc = 0; arc < arcCount(); arc++) {
      codes[arc] = (translated(arcLabel(arc)) << DIRECTION_BITS) | (codes[arc] & DIRECTION_MASK);
    }
  }

  private int translated(int label) {
    return label < CommonLabels.COUNT ? label : translation[label - CommonLabels.COUNT];
  }

  /**
   * Makes the graph undirected, merging the edges that then coincide as {@link Graph} does. Call it
   * before {@link #adoptLabelsOf}: it needs the arcs in their stored order.
   */
  public PackedGraph dropDirection() {
    if (!directed) {
      return this;
    }
    directed = false;
    int kept = 0;
    for (int node = 0, arc = 0; node < nodes; node++) {
      int end = firstArc[node + 1];
      firstArc[node] = kept;
      for (; arc < end; arc++) {
        int neighbour = neighbours[arc];
        int code = codes[arc] & ~DIRECTION_MASK;
        boolean parallel = kept > firstArc[node] && neighbours[kept - 1] == neighbour;
        if (parallel
            && (codes[kept - 1] == code
                || (arcLabel(kept - 1) == CommonLabels.NONE && !isMultigraph()))) {
          kept--;
        }
        neighbours[kept] = neighbour;
        codes[kept++] = code;
      }
    }
    firstArc[nodes] = kept;
    return this;
  }

  public boolean isDirected() {
    return directed;
  }

  public boolean isMolecule() {
    return molecule;
  }

  /** Whether buffers of its size are too large to keep for the next graph. */
  public boolean isLarge() {
    return nodes + arcCount() > 1 << 16;
  }

  public int nodeCount() {
    return nodes;
  }

  public int arcCount() {
    return firstArc[nodes];
  }

  public int label(int node) {
    return labels[node];
  }

  public int firstArc(int node) {
    return firstArc[node];
  }

  /** One past the node's last arc. */
  public int endArc(int node) {
    return firstArc[node + 1];
  }

  /** The number of arcs at the node, in either direction. */
  public int degree(int node) {
    return firstArc[node + 1] - firstArc[node];
  }

  public int neighbour(int arc) {
    return neighbours[arc];
  }

  /** The arc's label and direction in one number. */
  public int code(int arc) {
    return codes[arc];
  }

  public int arcLabel(int arc) {
    return codes[arc] >>> DIRECTION_BITS;
  }

  /** True for exactly one arc of each edge: the one at its source. */
  public boolean startsEdge(int node, int arc) {
    return directed ? (codes[arc] & DIRECTION_MASK) == OUT : node <= neighbours[arc];
  }

  /** The first of the node's arcs that leads to {@code neighbour} or to a later node. */
  public int seekArc(int node, int neighbour) {
    int low = firstArc[node];
    int high = firstArc[node + 1];
    while (high - low > 8) {
      int middle = (low + high) >>> 1;
      if (neighbours[middle] < neighbour) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    while (low < high && neighbours[low] < neighbour) {
      low++;
    }
    return low;
  }

  /** Whether an arc from node to neighbour has {@code code} in the bits of {@code mask}. */
  public boolean hasArc(int node, int neighbour, int code, int mask) {
    int end = firstArc[node + 1];
    for (int arc = seekArc(node, neighbour); arc < end && neighbours[arc] == neighbour; arc++) {
      if ((codes[arc] & mask) == code) {
        return true;
      }
    }
    return false;
  }

  /** The number of arcs from node to neighbour. */
  public int arcsBetween(int node, int neighbour) {
    int first = seekArc(node, neighbour);
    int arc = first;
    while (arc < firstArc[node + 1] && neighbours[arc] == neighbour) {
      arc++;
    }
    return arc - first;
  }

  public int hydrogens(int node) {
    return hydrogens[node];
  }

  public int charge(int node) {
    return charges[node];
  }

  public int isotope(int node) {
    return isotopes[node];
  }

  /** Whether any atom has a {@link #detail}. */
  public boolean hasDetails() {
    return detailed;
  }

  public AtomDetail detail(int node) {
    return detailed ? AtomDetail.of(details[node]) : AtomDetail.NONE;
  }

  public String labelText(int label) {
    if (label < CommonLabels.COUNT) {
      return CommonLabels.label(label);
    }
    String text = ownLabels.text(label - CommonLabels.COUNT);
    return isMultigraph() ? Multigraphs.withoutNumber(text) : text;
  }

  /** A hash of the label's text, the same in every graph. */
  public int labelHash(int label) {
    return label < CommonLabels.COUNT ? label : ownLabels.hash(label - CommonLabels.COUNT);
  }
}
