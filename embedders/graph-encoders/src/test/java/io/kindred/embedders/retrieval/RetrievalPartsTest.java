package io.kindred.embedders.retrieval;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.embedders.gated.GatedEncoderType;
import io.kindred.embedders.graph.GraphArchitecture;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.GraphModel;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.graph.Purpose;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.hashing.CoordinateCost;
import io.kindred.hashing.TransportDistance;
import io.kindred.hashing.VectorSet;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.RandomGraphs;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RetrievalPartsTest {
  private final Random random = new Random(1);
  private final List<Graph> graphs =
      Stream.generate(() -> RandomGraphs.of(random, 1 + random.nextInt(12), random.nextBoolean()))
          .limit(40)
          .toList();

  private NodeEmbedder network(Device device) {
    GraphArchitecture type = new GatedEncoderType();
    return new NodeEmbedder(
        new GraphModel(
            type,
            Options.defaults(type, Purpose.CONTAINMENT),
            GraphFeatures.of(graphs, true),
            Parameters.seeded(device, 1)));
  }

  @Test
  void theLossesUseTheTransportDistances() {
    NodeEmbedder network = network(Device.SIMD);
    List<GraphModel.Prepared> query =
        List.of(network.model().prepare(RandomGraphs.of(random, 6, false)));
    List<GraphModel.Prepared> target =
        List.of(network.model().prepare(RandomGraphs.of(random, 4, false)));
    RankingBatch batch =
        RankingBatch.of(query, target, List.of(new RankingBatch.Judged(new int[1], new double[1])));
    VectorSet mine = network.embedEach(query).get(0);
    VectorSet theirs = network.embedEach(target).get(0);
    for (CoordinateCost cost : List.of(CoordinateCost.HINGE, new CoordinateCost(2, 1))) {
      TransportDistance plain = new TransportDistance(cost);
      try (Tape tape = Tape.inference(Device.SIMD)) {
        Tensor left = network.embed(tape, query);
        Tensor right = network.embed(tape, target);
        assertEquals(
            plain.sorted(mine, theirs),
            RankingLoss.SORTED.distances(left, right, batch, cost).item(),
            1e-4);
        double soft = plain.sinkhorn(mine, theirs, 0.1, 200);
        assertEquals(
            soft, RankingLoss.SINKHORN.distances(left, right, batch, cost).item(), soft / 20);
      }
    }
  }

  @Test
  void aNodeCountsItsEdgesByTheirSmallestRing() {
    Graph.Builder house = Graph.undirected();
    IntStream.range(0, 5).forEach(node -> house.addNode(""));
    IntStream.range(0, 5).forEach(node -> house.addEdge(node, (node + 1) % 5, ""));
    float[] features =
        GraphFeatures.of(graphs, true)
            .batch(house.addEdge(0, 2, "").build(), new float[0])
            .structure();
    assertArrayEquals(new float[] {(float) Math.sqrt(2), 1, 0}, Arrays.copyOf(features, 3));
  }
}
