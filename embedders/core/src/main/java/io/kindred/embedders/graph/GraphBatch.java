package io.kindred.embedders.graph;

import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;

/**
 * Graphs as a network reads them, with their nodes numbered through. The arrays are never changed.
 *
 * @param sizes each graph's number of nodes
 * @param structure {@code [nodes, STRUCTURE_WIDTH]}: degree and rings, or zeros if they are off
 * @param attributes {@code [nodes, attributeWidth]}: dense features, which most graphs lack
 * @param arcs a directed edge is one arc, and an undirected edge one each way
 * @param undirected whether all the graphs are
 */
@PublicApi(Tier.ADVANCED)
public record GraphBatch(
    int[] sizes,
    int[] nodeLabels,
    float[] structure,
    float[] attributes,
    Arcs arcs,
    boolean undirected) {
  /** The structural features of a node. */
  public static final int STRUCTURE_WIDTH = 8;

  /** Arcs, in an order that does not depend on the numbering of the nodes. */
  public record Arcs(int[] sources, int[] targets, int[] labels) {
    static Arcs allocate(int count) {
      return new Arcs(new int[count], new int[count], new int[count]);
    }

    public int count() {
      return labels.length;
    }

    void set(int arc, int source, int target, int label) {
      sources[arc] = source;
      targets[arc] = target;
      labels[arc] = label;
    }
  }

  public int nodeCount() {
    return nodeLabels.length;
  }

  /** Each node's graph. */
  public int[] graphOfNode() {
    int[] owners = new int[nodeCount()];
    int first = 0;
    for (int graph = 0; graph < sizes.length; graph++) {
      Arrays.fill(owners, first, first + sizes[graph], graph);
      first += sizes[graph];
    }
    return owners;
  }

  public Tensor structure(Tape tape) {
    return tape.constant(structure, nodeCount(), STRUCTURE_WIDTH);
  }

  public Tensor attributes(Tape tape) {
    return tape.constant(attributes, nodeCount(), attributes.length / nodeCount());
  }

  /** The size of the largest graph. */
  public int longest() {
    return Arrays.stream(sizes).max().orElse(0);
  }

  public static GraphBatch join(List<GraphBatch> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    FloatBuffer attributes =
        FloatBuffer.allocate(parts.stream().mapToInt(part -> part.attributes.length).sum());
    int[] labels = new int[parts.stream().mapToInt(GraphBatch::nodeCount).sum()];
    float[] structure = new float[labels.length * STRUCTURE_WIDTH];
    Arcs arcs = Arcs.allocate(parts.stream().mapToInt(part -> part.arcs.count()).sum());
    int first = 0;
    int next = 0;
    for (GraphBatch part : parts) {
      System.arraycopy(part.nodeLabels, 0, labels, first, part.nodeCount());
      System.arraycopy(
          part.structure, 0, structure, first * STRUCTURE_WIDTH, part.structure.length);
      attributes.put(part.attributes);
      Arcs own = part.arcs;
      for (int arc = 0; arc < own.count(); arc++) {
        arcs.set(next++, first + own.sources[arc], first + own.targets[arc], own.labels[arc]);
      }
      first += part.nodeCount();
    }
    int[] sizes = parts.stream().flatMapToInt(part -> Arrays.stream(part.sizes)).toArray();
    boolean undirected = parts.stream().allMatch(GraphBatch::undirected);
    return new GraphBatch(sizes, labels, structure, attributes.array(), arcs, undirected);
  }
}
