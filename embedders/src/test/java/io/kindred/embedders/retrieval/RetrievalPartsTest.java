package io.kindred.embedders.retrieval;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.embedders.gated.GatedEncoderType;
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

  private GraphNetwork network(Device device) {
    RetrievalEncoderType type = new GatedEncoderType();
    return type.assemble(
        Parameters.seeded(device, 1),
        new NetworkShape(10, 12, 3, 5),
        GraphFeatures.of(graphs, true));
  }

  @Test
  void renumberingChangesNoBitOfTheEmbeddings() {
    GraphNetwork network = network(Device.SIMD);
    for (Graph graph : graphs) {
      float[] values = network.embed(network.batch(graph)).values();
      float[] moved = network.embed(network.batch(RandomGraphs.renumbered(random, graph))).values();
      Arrays.sort(values);
      Arrays.sort(moved);
      assertArrayEquals(values, moved);
    }
  }

  @Test
  void aGraphEmbedsAlikeAloneAndInAMixedBatchOnEitherBackEnd() {
    GraphNetwork network = network(Device.SIMD);
    List<GraphBatch> inputs = graphs.stream().map(network::batch).toList();
    for (Device device : Device.values()) {
      List<VectorSet> together = network(device).embedEach(inputs);
      for (int i = 0; i < inputs.size(); i++) {
        assertArrayEquals(network.embed(inputs.get(i)).values(), together.get(i).values(), 1e-4f);
      }
    }
  }

  @Test
  void theLossesUseTheTransportDistances() {
    GraphNetwork network = network(Device.SIMD);
    GraphBatch query = network.batch(RandomGraphs.of(random, 6, false));
    GraphBatch target = network.batch(RandomGraphs.of(random, 4, false));
    RankingBatch batch =
        RankingBatch.of(query, target, List.of(new RankingBatch.Judged(new int[1], new double[1])));
    VectorSet mine = network.embed(query);
    VectorSet theirs = network.embed(target);
    for (CoordinateCost cost : List.of(CoordinateCost.HINGE, new CoordinateCost(2, 1))) {
      TransportDistance plain = new TransportDistance(cost);
      try (Tape tape = Tape.inference(Device.SIMD)) {
        Tensor left = network.embedder().embed(tape, query);
        Tensor right = network.embedder().embed(tape, target);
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
    float[] features = NodeStructure.of(house.addEdge(0, 2, "").build());
    assertArrayEquals(new float[] {(float) Math.sqrt(2), 1, 0}, Arrays.copyOf(features, 3));
  }
}
