package io.kindred.embedders.wskan;

import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.Arrays;
import java.util.List;

/**
 * Several graphs as one with no edges between its parts. A node's position is its own for an input
 * or an output, and is shared by a whole hidden layer, so that reordering one changes nothing.
 */
public final class KanGraphBatch {
  private final int graphs;
  private final int channels;
  private final float[] features;
  private final float[] biases;
  final int[] sources;
  final int[] targets;
  final int[] positions;
  private final int[] graphOfEdge;
  private final int[] graphOfNode;

  public KanGraphBatch(List<KanGraph> parts) {
    graphs = parts.size();
    channels = parts.get(0).channels();
    int edges = parts.stream().mapToInt(KanGraph::edges).sum();
    int nodes = parts.stream().mapToInt(KanGraph::nodes).sum();
    features = new float[Math.multiplyExact(edges, channels)];
    biases = new float[nodes];
    sources = new int[edges];
    targets = new int[edges];
    graphOfEdge = new int[edges];
    positions = new int[nodes];
    graphOfNode = new int[nodes];
    int node = 0;
    int edge = 0;
    for (int g = 0; g < graphs; g++) {
      KanGraph part = parts.get(g);
      System.arraycopy(part.features(), 0, features, edge * channels, part.features().length);
      System.arraycopy(part.biases(), 0, biases, node, part.nodes());
      Arrays.fill(graphOfEdge, edge, edge + part.edges(), g);
      Arrays.fill(graphOfNode, node, node + part.nodes(), g);
      connect(part, node, edge);
      node += part.nodes();
      edge += part.edges();
    }
  }

  private void connect(KanGraph part, int firstNode, int firstEdge) {
    int node = firstNode;
    int edge = firstEdge;
    int position = -1;
    for (int depth = 0; depth <= part.depth(); depth++) {
      int width = part.widths().get(depth);
      int nextLayer = node + width;
      int nextWidth = depth < part.depth() ? part.widths().get(depth + 1) : 0;
      boolean hidden = depth > 0 && depth < part.depth();
      for (int n = 0; n < width; n++, node++) {
        position += hidden && n > 0 ? 0 : 1;
        positions[node] = position;
        for (int target = 0; target < nextWidth; target++, edge++) {
          sources[edge] = node;
          targets[edge] = nextLayer + target;
        }
      }
    }
  }

  /** {@code [edges, channels]}. */
  public Tensor features(Tape tape) {
    return tape.constant(features, sources.length, channels);
  }

  Tensor biases(Tape tape) {
    return tape.constant(biases, biases.length, 1);
  }

  /** From a row for each edge to a row for each graph. */
  public Tensor meanOverEdges(Tensor edges) {
    return edges.segmentMean(graphOfEdge, graphs);
  }

  Tensor meanOverNodes(Tensor nodes) {
    return nodes.segmentMean(graphOfNode, graphs);
  }

  /** From a row for each graph to a copy of it for each of its edges. */
  public Tensor spreadOverEdges(Tensor perGraph) {
    return perGraph.gather(graphOfEdge);
  }
}
