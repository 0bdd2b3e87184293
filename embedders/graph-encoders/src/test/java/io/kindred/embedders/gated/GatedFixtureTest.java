package io.kindred.embedders.gated;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.EncoderFile;
import io.kindred.hashing.BucketHasher;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.storage.graph.Graph;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files of the first layout, which hold every kind of hasher, must keep giving these codes. */
class GatedFixtureTest {
  private static final byte[] LEVELS = {
    59, 99, 107, 55, 64, 55, 44, 61, 49, 39, 61, 46, 35, 52, 34
  };

  @ParameterizedTest
  @CsvSource({"coordinates, 186457, 285756", "trees, 1157615344, -1027963164"})
  void aStoredEncoderKeepsItsCodes(String hashing, int corpusDigest, int queryDigest)
      throws IOException {
    String name = "fixtures/" + hashing + "-v1.encoder";
    byte[] bytes;
    try (InputStream in = GatedFixtureTest.class.getResourceAsStream(name)) {
      bytes = in.readAllBytes();
    }
    Encoder<Graph> encoder = new GatedEncoderType().read(EncoderFile.read(bytes, name));
    assertArrayEquals(bytes, encoder.toBytes());

    Graph.Builder graph = Graph.directed();
    List.of("C", "N", "C", "unseen", "").forEach(graph::addNode);
    graph.addEdge(0, 1, "1").addEdge(1, 2, "2").addEdge(2, 0, "1");
    graph.addEdge(2, 3, "").addEdge(4, 3, "new");
    SortedCoordinates item = encoder.encode(graph.build()).coordinates();
    assertArrayEquals(LEVELS, item.levels());
    assertEquals(-24881028, Arrays.hashCode(encoder.similarity().hasher().corpusBuckets(item)));
    BucketHasher task = encoder.taskRanking().orElseThrow().hasher();
    assertEquals(corpusDigest, Arrays.hashCode(task.corpusBuckets(item)));
    assertEquals(queryDigest, Arrays.hashCode(task.queryBuckets(item)));
  }
}
