package io.kindred.embedders.hogt;

import static io.kindred.embedders.graph.Untrained.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.graph.GraphEncoderContract;
import io.kindred.embedders.graph.GraphModel;
import io.kindred.embedders.graph.Purpose;
import io.kindred.embedders.graph.TestGraphs;
import io.kindred.embedders.graph.Untrained;
import io.kindred.embedders.nn.Attention;
import io.kindred.embedders.nn.Heads;
import io.kindred.embedders.position.Adjacency;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Hypergraphs;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HogtTest extends GraphEncoderContract {
  private static final Graph TAILED =
      Untrained.graph(
          Graph.undirected(), "abcabcab", 0, 1, 1, 2, 2, 0, 2, 3, 3, 4, 4, 5, 5, 6, 4, 7);

  @Override
  protected GraphNetworkType type() {
    return new Hogt();
  }

  @Override
  protected Map<String, Object> small() {
    return Map.of("width", 8, "layers", 1);
  }

  private Untrained hogt(String options) {
    return Untrained.of(type(), Purpose.PREDICTION, "width=8 " + options, TAILED);
  }

  private static CommunityGraph society(Untrained hogt, Graph graph) {
    return (CommunityGraph) hogt.model().prepare(graph).own();
  }

  private static Graph hypergraph(String labels, int[]... hyperedges) {
    Graph.Builder graph = Graph.undirected();
    Untrained.graph(graph, labels);
    Arrays.stream(hyperedges).forEach(members -> Hypergraphs.addHyperedge(graph, "", members));
    return graph.build();
  }

  @Test
  void theOrderOfCommunitiesChangesNothing() {
    Untrained hogt = hogt("");
    int[] first = {0, 1};
    int[] second = {1, 2, 3};

    assertArrayEquals(
        Arrays.copyOf(hogt.nodes(hypergraph("abca", first, second)), 32),
        Arrays.copyOf(hogt.nodes(hypergraph("abca", second, first)), 32),
        1e-5f);
  }

  private static Tensor attend(Attention attention, Tensor queries, Tensor context) {
    return attention.attend(new Heads(queries, context, context, 2, 0));
  }

  @Test
  void singletonCommunitiesGiveFullSelfAttention() {
    Untrained hogt = hogt("");
    List<Community> singletons = IntStream.range(0, 8).mapToObj(Community::of).toList();
    AttentionPairs routes =
        new AttentionPairs(List.of(society(hogt, TAILED)), List.of(singletons), false);
    try (Tape tape = Tape.inference(Device.SIMD)) {
      Tensor nodes = tape.constant(hogt.nodes(TAILED), 8, 8).mul(0.3f);
      Tensor gathered = attend(routes.memberships.attention(), tape.zeros(8, 8), nodes);
      Tensor exchanged = attend(Attention.withinSets(routes.counts), gathered, gathered);
      Attention back = Attention.pairs(routes.memberships.seconds(), routes.memberships.firsts());

      assertArrayEquals(
          attend(Attention.DENSE, nodes, nodes).toFloats(),
          attend(back, nodes, exchanged).toFloats(),
          1e-5f);
    }
  }

  @Test
  void aZeroQueryGathersTheMeanAndALoneCommunityHearsOnlyItself() {
    Untrained hogt = hogt("");
    AttentionPairs routes =
        new AttentionPairs(
            List.of(society(hogt, TAILED)), List.of(List.of(Community.of(1, 2, 3))), true);
    try (Tape tape = Tape.inference(Device.SIMD)) {
      Tensor nodes = tape.constant(hogt.nodes(TAILED), 8, 8);
      Tensor gathered = attend(routes.memberships.attention(), tape.zeros(1, 8), nodes);

      assertArrayEquals(nodes.slice(0, 1, 4).mean(0).toFloats(), gathered.toFloats(), 1e-5f);
      assertArrayEquals(
          gathered.toFloats(),
          attend(Attention.withinSets(routes.counts), gathered, gathered).toFloats());
    }
  }

  @Test
  void aNodeHasOneSetOfKeysItsCommunitiesItselfAndItsNeighbours() {
    List<Community> communities =
        List.of(Community.of(0, 1), Community.of(3, 4), Community.of(3, 7));
    AttentionPairs routes =
        new AttentionPairs(List.of(society(hogt(""), TAILED)), List.of(communities), true);
    int[] nodes = routes.nodeKeys.firsts();
    int[] keys = routes.nodeKeys.seconds();

    assertArrayEquals(
        new int[] {1, 2, 3 + 2, 3 + 3, 3 + 4},
        IntStream.range(0, nodes.length)
            .filter(i -> nodes[i] == 3)
            .map(i -> keys[i])
            .sorted()
            .toArray());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aDistantCommunityIsHeardOnlyThroughC2c(boolean between) {
    Untrained hogt = hogt("layers=1 c2c=" + between);
    int[][] hyperedges = {{0, 1}, {2, 3}};
    double gap =
        Untrained.gap(
            hogt.node(hypergraph("abca", hyperedges), 0),
            hogt.node(hypergraph("abbb", hyperedges), 0));

    assertTrue(between ? gap > 1e-3 : gap == 0, "the gap is " + gap);
  }

  @Test
  void tellsOneHyperedgeFromItsThreePairs() {
    Untrained hogt = hogt("");
    Graph triple = hypergraph("abc", new int[] {0, 1, 2});
    Graph pairs = hypergraph("abc", new int[] {0, 1}, new int[] {1, 2}, new int[] {0, 2});

    assertTrue(Untrained.gap(hogt.node(triple, 0), hogt.node(pairs, 0)) > 1e-2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sampler=whole", "sampler=learned ratio=1", "sampler=learned ratio=0.2"})
  void cannotTellAHexagonFromTwoTriangles(String options) {
    assertEquals(0, hogt(options).gap(TestGraphs.cycles(6), TestGraphs.cycles(3, 3)), 1e-5);
  }

  @Test
  void walksAndClustersOverlapAndKeepTheirNumber() {
    Graph ring = TestGraphs.cycles(40);
    List<Community> walks = society(hogt("walk=3"), ring).communities;
    List<Community> clusters = society(hogt("sampler=clusters ratio=0.1"), ring).communities;

    assertEquals(8, walks.size());
    assertTrue(
        walks.stream().allMatch(walk -> walk.members().length >= 2 && walk.members().length <= 4));
    assertEquals(4, clusters.size());
    assertEquals(40 + 2 * 4, clusters.stream().mapToInt(cluster -> cluster.members().length).sum());
  }

  @Test
  void theTopScoresFoundCommunitiesWithAllWhoAreTied() {
    float[] scores = {0, 5, 3, 3, 1, 3, 0, 0};
    Function<String, List<Integer>> founders =
        options ->
            new Sampler(hogt(options).model().options())
                .top(Adjacency.of(TAILED), scores, 2).stream().map(Community::founder).toList();

    assertEquals(List.of(1, 2, 3, 5), founders.apply(""));
    assertEquals(List.of(1), founders.apply("most-communities=3"));
    assertEquals(2, society(hogt("sampler=learned"), TAILED).communities.size());
  }

  @Test
  void aLargeSymmetricGraphNeedsNoCommunityAtAll() {
    Untrained hogt = hogt("sampler=learned most-communities=4");

    assertEquals(List.of(), society(hogt, TestGraphs.cycles(9)).communities);
    hogt.assertSound(TestGraphs.cycles(9));
  }

  @Test
  void theScorerGetsAGradientAndTheAgentMovesK() {
    Untrained hogt = hogt("sampler=learned ratio=0.25");
    List<GraphModel.Prepared> graph = List.of(hogt.model().prepare(TAILED));
    hogt.model().validated(0.5, graph);
    assertEquals(0.25f, hogt.weights("scorer.ratio").toFloats()[0], "no step has used the new k");
    try (Tape tape = Tape.training(Device.SIMD, new Random(1))) {
      tape.backward(hogt.model().nodeStates(tape, graph).square().sum());
      hogt.model().network().constrain(tape);
      assertTrue(
          tape.gradient(hogt.weights("scorer.projection")).orElseThrow().abs().sum().item() > 0);
    }
    float ratio = hogt.weights("scorer.ratio").toFloats()[0];

    assertEquals(0.05, Math.abs(ratio - 0.25), 1e-6);
    assertEquals(ratio > 0.25 ? 3 : 2, ((CommunityGraph) graph.get(0).own()).communities.size());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sampler=clusters",
        "sampler=learned",
        "sampler=whole",
        "start=zero",
        "start=random",
        "start=mean",
        "start=max",
        "local=false",
        "c2c=false",
        "position=random-walk",
        "position=eigenvectors"
      })
  void eachVariantIsSoundAndDiffersFromTheDefault(String variant) {
    Untrained hogt = hogt("layers=1 " + variant);

    assertTrue(Untrained.gap(hogt.readout(TAILED), hogt("layers=1").readout(TAILED)) > 1e-4);
    hogt.assertSound(hypergraph("abc", new int[] {0, 1}, new int[] {}), TAILED);
  }

  @Test
  void refusesWhatCannotWork() {
    assertRefused("a multiple of the heads", () -> hogt("heads=3"));
    assertRefused("above 0 and at most 1", () -> hogt("ratio=0"));
    assertRefused("16385 hyperedges", () -> hogt("").nodes(hypergraph("a", new int[16_385][1])));
  }
}
