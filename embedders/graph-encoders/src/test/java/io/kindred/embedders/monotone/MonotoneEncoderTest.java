package io.kindred.embedders.monotone;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.Encoders;
import io.kindred.hashing.BucketHasher;
import io.kindred.hashing.CoordinateCost;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.RandomGraphs;
import io.kindred.storage.graph.chem.Smiles;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MonotoneEncoderTest {
  private static final String FIXTURE = "fixtures/monotone-1.kenc";

  @SuppressWarnings("unchecked") // The fixture is an encoder of graphs.
  private static Encoder<Graph> fixture() throws IOException {
    try (InputStream in = MonotoneEncoderTest.class.getResourceAsStream(FIXTURE)) {
      return (Encoder<Graph>) Encoders.read(in.readAllBytes(), FIXTURE);
    }
  }

  @Test
  void aGraphIsNowhereBelowItsSubgraphs() throws IOException {
    Encoder<Graph> encoder = fixture();
    BucketHasher hasher = encoder.taskRanking().orElseThrow().hasher();
    int refuted = 0;
    for (int seed = 0; seed < 400; seed++) {
      Random random = new Random(seed);
      Graph host = RandomGraphs.any(random, 25);
      SortedCoordinates whole = encoder.encode(host).coordinates();
      SortedCoordinates part = encoder.encode(RandomGraphs.subgraphOf(random, host)).coordinates();
      assertEquals(0, hinge(part, whole), "seed " + seed);
      List<Integer> buckets = Arrays.stream(hasher.corpusBuckets(whole)).boxed().toList();
      assertTrue(
          Arrays.stream(hasher.queryBuckets(part)).allMatch(buckets::contains), "seed " + seed);
      refuted += hinge(whole, part) > 0 ? 1 : 0;
    }
    assertTrue(refuted > 200, "the order must also refute: " + refuted);
  }

  private static double hinge(SortedCoordinates query, SortedCoordinates target) {
    return query.distanceTo(target.levels(), 0, target.levels().length, CoordinateCost.HINGE);
  }

  @Test
  void theStoredEncoderGivesTheSameLevels() throws IOException {
    byte[] levels = fixture().encode(Smiles.parse("CC(=O)Nc1ccc(O)cc1")).coordinates().levels();
    assertEquals(-698412109, Arrays.hashCode(levels));
  }
}
