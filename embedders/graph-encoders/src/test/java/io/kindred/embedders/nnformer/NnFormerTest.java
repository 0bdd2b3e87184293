package io.kindred.embedders.nnformer;

import static io.kindred.embedders.graph.Untrained.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.graph.GraphEncoderContract;
import io.kindred.embedders.graph.Purpose;
import io.kindred.embedders.graph.TestGraphs;
import io.kindred.embedders.graph.Untrained;
import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.graph.Graph;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NnFormerTest extends GraphEncoderContract {
  private static final Graph DIAMOND = dag("abcd", 0, 1, 0, 2, 1, 3, 2, 3);

  @Override
  protected GraphNetworkType type() {
    return new NnFormer();
  }

  @Override
  protected Map<String, Object> small() {
    return Map.of("width", 8, "layers", 2);
  }

  private static Graph dag(String labels, int... ends) {
    return Untrained.graph(Graph.directed(), labels, ends);
  }

  private static Graph chain(String... labels) {
    Graph.Builder graph = Graph.directed();
    Arrays.stream(labels).forEach(graph::addNode);
    IntStream.range(1, labels.length).forEach(node -> graph.addEdge(node - 1, node, ""));
    return graph.build();
  }

  /** With weights ten times the first ones, under which every part has a visible effect. */
  private Untrained former(String options) {
    Untrained former =
        Untrained.of(type(), Purpose.PREDICTION, "width=8 layers=2 " + options, DIAMOND);
    for (Parameter weights : former.model().parameters().all()) {
      float[] values = weights.toFloats();
      for (int i = 0; i < values.length && !weights.name().contains("norm"); i++) {
        values[i] *= 10;
      }
      weights.assign(values);
    }
    return former;
  }

  @Test
  void theMasksOfADiamond() {
    Dag diamond = new Dag(DIAMOND);
    int[][] middlePair = {{0}, {1, 2}, {1, 2}, {3}};

    assertArrayEquals(new int[][] {{0, 1, 2}, {1, 3}, {2, 3}, {3}}, diamond.mask(Kin.CHILDREN));
    assertArrayEquals(new int[][] {{0}, {0, 1}, {0, 2}, {1, 2, 3}}, diamond.mask(Kin.PARENTS));
    assertArrayEquals(middlePair, diamond.mask(Kin.CO_PARENTS));
    assertArrayEquals(middlePair, diamond.mask(Kin.SIBLINGS));
    assertArrayEquals(new int[] {0, 1, 2, 3}, diamond.mask(Kin.DESCENDANTS)[0]);
    assertArrayEquals(new int[] {0, 1, 1, 2}, diamond.depths());
    assertArrayEquals(new int[] {0, 1}, new Dag(dag("abc", 0, 2, 1, 2)).mask(Kin.CO_PARENTS)[0]);
    assertArrayEquals(new int[] {0}, new Dag(dag("abc", 0, 2, 1, 2)).mask(Kin.SIBLINGS)[0]);
  }

  @Test
  void whatLiesOutsideTheMasksHasNoEffectAtAll() {
    Untrained former = former("layers=1 branches=none");
    Graph otherSink = dag("abca", 0, 1, 0, 2, 1, 3, 2, 3);

    assertArrayEquals(former.node(DIAMOND, 0), former.node(otherSink, 0));
    assertTrue(Untrained.gap(former.node(DIAMOND, 1), former.node(otherSink, 1)) > 1e-3);
  }

  @Test
  void withoutEdgesEachNodeIsAloneAndTheFeedForwardIsPlain() {
    assertArrayEquals(
        former("branches=none").node(dag("a"), 0), former("").node(dag("abcd"), 0), 1e-5f);
  }

  @ParameterizedTest
  @CsvSource({"'children,parents', 16", "none, 12"})
  void thePapersModelHasItsNumberOfWeights(String branches, int squares) {
    Untrained former =
        Untrained.of(
            type(), Purpose.PREDICTION, "width=160 layers=1 branches=" + branches, DIAMOND);

    assertEquals(
        squares * 160 * 160 + 4 * 160, former.model().parameters().scope("network.block0").count());
  }

  @Test
  void onlyTheSiblingHeadsTellOneRingOfSourcesFromTwo() {
    Graph ring = dag("ababcccc", 0, 4, 0, 7, 1, 5, 1, 4, 2, 6, 2, 5, 3, 7, 3, 6);
    Graph two = dag("ababcccc", 0, 4, 0, 5, 1, 4, 1, 5, 2, 6, 2, 7, 3, 6, 3, 7);
    Untrained adjacent = former("masks=children,parents");

    assertTrue(former("").gap(ring, two) > 1e-3);
    assertTrue(Untrained.gap(former("").readout(ring), former("").readout(two)) > 1e-3);
    assertEquals(0, adjacent.gap(ring, two), 1e-5);
    assertEquals(0, Untrained.gap(adjacent.readout(ring), adjacent.readout(two)), 1e-5);
  }

  @Test
  void unknownOperationsShareOneSlot() {
    assertArrayEquals(
        former("").nodes(chain("a", "new")), former("").nodes(chain("a k=3", "newer")));
    assertTrue(former("").gap(chain("a", "new"), chain("a", "b")) > 1e-2);
  }

  @Test
  void theLatencyModelReadsAttributesShapesAndTotals() {
    Untrained former = former("model=latency");
    Graph graph = chain("a kernel=3 shape=2x16x8x8 flops=60", "b flops=39 parameters=9");

    assertTrue(former.gap(graph, chain("a kernel=5 shape=2x16x8x8", "b")) > 1e-2);
    assertTrue(former.gap(graph, chain("a kernel=3 shape=2x32x8x8", "b")) > 1e-2);
    assertArrayEquals(
        new float[] {0.10986f, 0.46052f, 0.23026f, 0},
        Arrays.copyOfRange(former.readout(graph), 8, 12),
        1e-5f);
    former.assertSound(DIAMOND, graph);
    assertRefused("where a number", () -> former.nodes(chain("a kernel=three")));
    assertRefused("4 axes", () -> former.nodes(chain("a shape=1x2x3x4x5")));
  }

  @Test
  void aLatencyModelThatLearnedFromShapesAsksForThem() {
    Graph shaped = chain("a shape=2x8", "b shape=99x2", "c shape=2x4");
    Untrained former = Untrained.of(type(), Purpose.PREDICTION, "model=latency width=8", shaped);
    assertEquals(0.1 * Math.log1p(2), former.readout(shaped)[8], 1e-6);
    assertRefused("--format onnx-shapes", () -> former.readout(chain("a", "b")));
  }

  @Test
  void weightDecaySparesTheNorms() {
    Parameters parameters = former("").model().parameters();
    Parameter norm = parameters.scope("network.block0.attention-norm").all().get(0);
    Parameter matrix = parameters.scope("network.block0.attention").all().get(0);
    float before = matrix.toFloats()[0];
    try (Tape tape = Tape.training(Device.SIMD, new Random(1))) {
      new Adam(parameters, Adam.Settings.of(1).withDecay(0.5))
          .step(tape.of(norm).sum().add(tape.of(matrix).sum()).mul(0));
    }
    assertEquals(1, norm.toFloats()[0]);
    assertEquals(before / 2, matrix.toFloats()[0]);
  }

  @Test
  void theLossAddsRankingAndConsistency() {
    try (Tape tape = Tape.training(Device.SIMD, new Random(4096))) {
      Iterator<Tensor> passes =
          List.of(tape.constant(new float[] {1, 4}, 2, 1), tape.constant(new float[] {2, 4}, 2, 1))
              .iterator();
      Tensor loss =
          former("")
              .model()
              .network()
              .propertyLoss(passes::next, y -> y.square().mean(), UnaryOperator.identity());

      assertEquals(8.5 + 2 * 3 + 0.5, loss.item(), 1e-5);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "masks=all",
        "masks=descendants,ancestors",
        "branches=parents",
        "product=true",
        "aggregation=gcn",
        "branches=children,parents,co-parents,siblings",
        "aggregation=gat",
        "depth=true",
        "size-token=true",
        "position=eigenvectors"
      })
  void eachVariantIsSoundAndDiffersFromTheDefault(String variant) {
    Untrained former = former(variant);

    assertTrue(Untrained.gap(former.readout(DIAMOND), former("").readout(DIAMOND)) > 1e-4);
    former.assertSound(dag("a"), DIAMOND);
  }

  @Test
  void refusesWhatCannotWork() {
    assertRefused("it has a cycle", () -> former("").nodes(dag("abc", 0, 1, 1, 2, 2, 0)));
    assertRefused("it is undirected", () -> former("").nodes(TestGraphs.cycles(3)));
    assertRefused("1, 2 or 4 of children", () -> former("masks=children,cousins"));
    assertRefused("a multiple of 4", () -> former("width=10"));
    Graph fan = dag("a".repeat(1500), IntStream.range(2, 3000).map(i -> i % 2 * (i / 2)).toArray());
    assertRefused("pairs of siblings", () -> former("").nodes(fan));
  }
}
