package io.kindred.embedders.property;

import io.kindred.storage.Metadata;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import io.kindred.storage.graph.Graph;
import java.util.List;

/**
 * A graph with labels to learn or to be judged by. To split the nodes of one graph, make an example
 * of it for each part.
 *
 * @param attributes the nodes' dense features as {@code [nodes, width]}, or none
 * @param nodes the labelled nodes; none if the labels are the graph's
 * @param labels one row for the graph, or one for each labelled node
 */
@PublicApi(Tier.ADVANCED)
public record Example(Graph graph, float[] attributes, int[] nodes, List<Metadata> labels) {
  public Example {
    if (labels.size() != Math.max(1, nodes.length)) {
      throw new IllegalArgumentException(labels.size() + " rows for " + nodes.length + " nodes");
    }
  }

  public static Example ofGraph(Graph graph, Metadata labels) {
    return new Example(graph, new float[0], new int[0], List.of(labels));
  }

  public static Example ofNodes(Graph graph, int[] nodes, List<Metadata> labels) {
    if (nodes.length == 0) {
      throw new IllegalArgumentException("no node is labelled");
    }
    return new Example(graph, new float[0], nodes, labels);
  }

  /** With dense features: row after row, one for each node of the graph. They are not copied. */
  public Example withAttributes(float[] values) {
    return new Example(graph, values, nodes, labels);
  }

  /** With only these of its rows of labels. */
  Example withOnly(List<Integer> rows) {
    return new Example(
        graph,
        attributes,
        rows.stream().mapToInt(row -> nodes[row]).toArray(),
        rows.stream().map(labels::get).toList());
  }

  boolean isOfNodes() {
    return nodes.length > 0;
  }

  int attributeWidth() {
    return attributes.length / Math.max(1, graph.nodeCount());
  }
}
