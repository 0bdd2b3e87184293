package io.kindred.embedders.graph;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.retrieval.NodeEmbedder;
import io.kindred.embedders.tensor.Device;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;

/** Holds an encoder's stored fixtures, which lie beside its class, to what they once gave. */
public final class StoredEncoders {
  /** A ring with a tail, and with labels that training never saw. */
  public static final Graph GRAPH = kite();

  private StoredEncoders() {}

  private static Graph kite() {
    Graph.Builder graph = Graph.undirected();
    List.of("C", "N", "C", "unseen", "O").forEach(graph::addNode);
    graph.addEdge(0, 1, "1").addEdge(1, 2, "2").addEdge(2, 0, "1");
    return graph.addEdge(2, 3, "").addEdge(4, 3, "new").build();
  }

  /** The first values for {@link #GRAPH} of a retrieval network, stored without hash functions. */
  public static void assertEmbeds(GraphNetworkType type, float... first) throws IOException {
    float[] values =
        new NodeEmbedder(GraphModel.read(type, read(type, "retrieval-v1"), Device.SIMD))
            .embed(GRAPH)
            .values();
    assertArrayEquals(first, Arrays.copyOf(values, first.length), 1e-4f);
  }

  /** The property encoder's estimate of the edges of {@link #GRAPH}. */
  public static void assertPredicts(GraphNetworkType type, double edges) throws IOException {
    Metadata predictions = type.read(read(type, "prediction-v1")).encode(GRAPH).predictions();
    assertEquals(edges, ((Number) predictions.asMap().get("predicted.edges")).doubleValue(), 1e-3);
  }

  private static EncoderFile read(GraphNetworkType type, String name) throws IOException {
    try (InputStream in = type.getClass().getResourceAsStream("fixtures/" + name + ".encoder")) {
      return EncoderFile.read(in.readAllBytes(), name);
    }
  }
}
