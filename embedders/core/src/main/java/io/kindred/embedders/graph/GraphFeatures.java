package io.kindred.embedders.graph;

import io.kindred.embedders.EncoderFile;
import io.kindred.storage.KindredException;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import io.kindred.storage.graph.Graph;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Turns graphs into a network's input.
 *
 * @param structure whether nodes get {@link NodeStructure}'s features
 * @param attributeWidth the dense features of a node, often 0
 */
@PublicApi(Tier.ADVANCED)
public record GraphFeatures(
    Vocabulary nodeLabels, Vocabulary edgeLabels, boolean structure, int attributeWidth) {
  /** Numbers the labels of a sample. */
  public static GraphFeatures of(List<Graph> sample, boolean structure) {
    return new GraphFeatures(
        Vocabulary.of(
            sample.stream().flatMap(g -> IntStream.range(0, g.nodeCount()).mapToObj(g::nodeLabel))),
        Vocabulary.of(
            sample.stream().flatMap(g -> IntStream.range(0, g.edgeCount()).mapToObj(g::edgeLabel))),
        structure,
        0);
  }

  public GraphFeatures withAttributes(int width) {
    return new GraphFeatures(nodeLabels, edgeLabels, structure, width);
  }

  void requireAttributes(Graph graph, float[] attributes) {
    if (attributes.length != graph.nodeCount() * attributeWidth) {
      throw new KindredException(
          "it has %d node attributes, and the encoder needs %d for each node; see --feature-column"
              .formatted(attributes.length, attributeWidth));
    }
  }

  /** The batch of one graph, in its own order. */
  public GraphBatch batch(Graph graph, float[] attributes) {

    int[] labels = new int[graph.nodeCount()];
    for (int node = 0; node < labels.length; node++) {
      labels[node] = nodeLabels.number(graph.nodeLabel(node));
    }
    float[] features =
        structure ? NodeStructure.of(graph) : new float[labels.length * GraphBatch.STRUCTURE_WIDTH];

    return new GraphBatch(
        new int[] {labels.length}, labels, features, attributes, arcs(graph), !graph.isDirected());
  }

  private GraphBatch.Arcs arcs(Graph graph) {
    int count = 0;
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      count += runsBothWays(graph, edge) ? 2 : 1;
    }
    GraphBatch.Arcs arcs = GraphBatch.Arcs.allocate(count);
    int next = 0;
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      int label = edgeLabels.number(graph.edgeLabel(edge));
      arcs.set(next++, graph.source(edge), graph.target(edge), label);
      if (runsBothWays(graph, edge)) {
        arcs.set(next++, graph.target(edge), graph.source(edge), label);
      }
    }
    return arcs;
  }

  private static boolean runsBothWays(Graph graph, int edge) {
    return !graph.isDirected() && graph.source(edge) != graph.target(edge);
  }

  void write(EncoderFile.Builder file) {
    file.setting("node-labels", nodeLabels.known()).setting("edge-labels", edgeLabels.known());
    file.setting("structure", structure).setting("attribute-width", attributeWidth);
  }

  static GraphFeatures read(EncoderFile file) {
    return new GraphFeatures(
        new Vocabulary(file.listSetting("node-labels", String.class)),
        new Vocabulary(file.listSetting("edge-labels", String.class)),
        file.booleanSetting("structure"),
        file.settings().asMap().containsKey("attribute-width")
            ? file.intSetting("attribute-width")
            : 0);
  }
}
