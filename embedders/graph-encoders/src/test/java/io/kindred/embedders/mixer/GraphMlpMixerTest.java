package io.kindred.embedders.mixer;

import static io.kindred.embedders.graph.Untrained.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.baseline.Gin;
import io.kindred.embedders.graph.GraphBatch;
import io.kindred.embedders.graph.GraphEncoderContract;
import io.kindred.embedders.graph.GraphInput;
import io.kindred.embedders.graph.Purpose;
import io.kindred.embedders.graph.TestGraphs;
import io.kindred.embedders.graph.Untrained;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.position.Adjacency;
import io.kindred.embedders.position.RandomWalks;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.RandomGraphs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GraphMlpMixerTest extends GraphEncoderContract {
  private static final Graph TAILED =
      Untrained.graph(
          Graph.undirected(), "abcabcab", 0, 1, 1, 2, 2, 0, 2, 3, 3, 4, 4, 5, 5, 6, 4, 7);

  @Override
  protected GraphNetworkType type() {
    return new GraphMlpMixer();
  }

  @Override
  protected Map<String, Object> small() {
    return Map.of("width", 8, "position-size", 4, "diffusion", 2);
  }

  private Untrained mixer(String options) {
    return Untrained.of(type(), Purpose.PREDICTION, "width=8 " + options, TAILED);
  }

  private static PatchExtractor.Cut cut(Untrained mixer, Graph graph) {
    return (PatchExtractor.Cut) mixer.model().prepare(graph).own();
  }

  /** The last tokens, when the graph is cut into these patches. */
  private static float[] tokens(Untrained mixer, Graph graph, List<int[]> members) {
    PatchExtractor.Cut cut = cut(mixer, graph);
    GraphBatch batch = cut.graph().batch();
    int slots = mixer.model().options().get(GraphMlpMixer.PATCHES);
    try (Tape tape = Tape.inference(Device.SIMD)) {
      PatchBatch patches =
          new PatchBatch(tape, batch, List.of(Patches.of(cut.graph(), members, 8)), slots);
      MixerNetwork network = (MixerNetwork) mixer.model().network();
      return network.run(tape, batch, List.of(cut), patches).tokens().toFloats();
    }
  }

  private static boolean holdsEveryEdge(Patches patches, Graph graph) {
    return IntStream.range(0, graph.edgeCount())
        .allMatch(
            edge ->
                patches.members().stream()
                    .anyMatch(
                        patch ->
                            Arrays.binarySearch(patch, graph.source(edge)) >= 0
                                && Arrays.binarySearch(patch, graph.target(edge)) >= 0));
  }

  @Test
  void afterOneHopEveryEdgeLiesInAPatch() {
    assertTrue(holdsEveryEdge(cut(mixer("patches=3"), TAILED).settled(), TAILED));
    assertFalse(holdsEveryEdge(cut(mixer("patches=3 hops=0"), TAILED).settled(), TAILED));
    assertEquals(8, cut(mixer("patches=32"), TAILED).settled().count());
  }

  @ParameterizedTest
  @CsvSource({"partitions=0, 4, 30", "partitions=2, 2, 2", "edge-drop=0, 1, 1"})
  void trainingDrawsOtherPartitionsThatKeepEveryEdge(String options, int fewest, int most) {
    Untrained mixer = mixer("patches=3 " + options);
    PatchExtractor extractor = new PatchExtractor(mixer.model().options());
    PatchExtractor.Cut cut = cut(mixer, TAILED);
    Set<String> seen = new HashSet<>();
    try (Tape tape = Tape.training(Device.SIMD, new Random(1))) {
      for (int epoch = 0; epoch < 30; epoch++) {
        Patches patches = extractor.patches(cut, tape);
        assertTrue(holdsEveryEdge(patches, TAILED));
        seen.add(Arrays.deepToString(patches.members().toArray()));
      }
    }
    assertTrue(seen.size() >= fewest && seen.size() <= most, seen.toString());
  }

  @Test
  void trainingShufflesTheSlotsOfAGraphWithOneNodeAPart() {
    Untrained mixer = mixer("patches=8");
    PatchExtractor extractor = new PatchExtractor(mixer.model().options());
    PatchExtractor.Cut cut = cut(mixer, TAILED);
    try (Tape tape = Tape.training(Device.SIMD, new Random(1))) {
      List<int[]> first = extractor.patches(cut, tape).members();
      assertEquals(Set.copyOf(cut.settled().members()), Set.copyOf(first));
      assertNotEquals(first, extractor.patches(cut, tape).members());
    }
  }

  @Test
  void thePatchEncodingDiffusesTheOverlaps() {
    List<int[]> members =
        List.of(new int[] {0, 1, 2, 3}, new int[] {2, 3, 4}, new int[] {4, 5, 6, 7});
    GraphInput input = cut(mixer(""), TAILED).graph();

    assertArrayEquals(
        new float[][] {{4, 2, 0}, {2, 3, 1}, {0, 1, 4}}, Patches.overlaps(members, 8));
    assertEquals(2 / 6.0 / 6, Patches.of(input, members, 2).diffusion()[2], 1e-6);
    float[] diffusion = Patches.of(input, members, 8).diffusion();
    for (int row = 0; row < 9; row += 3) {
      assertEquals(1, diffusion[row] + diffusion[row + 1] + diffusion[row + 2], 1e-6);
    }
  }

  @Test
  void aMixerLayerWithZeroOutputWeightsIsTheIdentity() {
    Untrained mixer = mixer("patches=4");
    Parameters parameters = Parameters.seeded(Device.SIMD, 1);
    MixerLayer layer = new MixerLayer(parameters, mixer.model().options());
    parameters.all().stream()
        .filter(weights -> weights.name().contains("contract"))
        .forEach(weights -> weights.assign(new float[weights.size()]));
    PatchExtractor.Cut cut = cut(mixer, TAILED);
    try (Tape tape = Tape.inference(Device.SIMD)) {
      Tensor tokens = tape.constant(mixer.nodes(TAILED), 8, 8).slice(0, 0, 4);
      PatchBatch batch = new PatchBatch(tape, cut.graph().batch(), List.of(cut.settled()), 4);
      assertArrayEquals(tokens.toFloats(), layer.apply(tokens, batch).toFloats());
    }
  }

  @ParameterizedTest
  @CsvSource({"mlp, true", "attention, false"})
  void nodeNumbersNeverMatterAndSlotsOnlyToTheMlp(String tokenMixer, boolean readsSlots) {
    Untrained mixer = mixer("patches=3 token-mixer=" + tokenMixer);
    int[] first = {0, 1, 2, 3};
    int[] second = {2, 3, 4};
    int[] third = {4, 5, 6, 7};
    Graph mirrored =
        Untrained.graph(
            Graph.undirected(), "bacbacba", 7, 6, 6, 5, 5, 7, 5, 4, 4, 3, 3, 2, 2, 1, 3, 0);
    float[] tokens = tokens(mixer, TAILED, List.of(first, second, third));

    assertArrayEquals(
        tokens, tokens(mixer, mirrored, List.of(third, new int[] {3, 4, 5}, first)), 1e-5f);
    double gap = Untrained.sortedGap(tokens, tokens(mixer, TAILED, List.of(third, first, second)));
    assertTrue(readsSlots ? gap > 1e-2 : gap < 1e-5, "the gap is " + gap);
  }

  @Test
  void emptyPatchesStayOutOfTheMean() {
    assertArrayEquals(
        mixer("patches=8 token-mixer=attention").readout(TAILED),
        mixer("patches=20 token-mixer=attention").readout(TAILED),
        1e-5f);
  }

  @ParameterizedTest
  @ValueSource(strings = {"patches=6", "patches=9 feedback=false", "patches=0"})
  void tellsAHexagonFromTwoTrianglesAsGinCannot(String options) {
    Untrained mixer = mixer("position=none " + options);
    Graph hexagon = TestGraphs.cycles(6);
    Graph triangles = TestGraphs.cycles(3, 3);
    Function<Graph, float[]> tokens =
        graph -> tokens(mixer, graph, cut(mixer, graph).settled().members());

    assertTrue(Untrained.sortedGap(tokens.apply(hexagon), tokens.apply(triangles)) > 1e-2);
    assertEquals(
        0, Untrained.of(new Gin(), Purpose.PREDICTION, "", hexagon).gap(hexagon, triangles), 1e-5);
  }

  @Test
  void twentyWalkStepsAloneTellTheSkipLinkGraphsApart() {
    List<double[]> returns = new ArrayList<>();
    for (int skip : new int[] {2, 3, 4, 5, 6, 9, 11, 12, 13, 16}) {
      Adjacency ring =
          Adjacency.undirected(
              41,
              IntStream.range(0, 82).map(arc -> arc / 2).toArray(),
              IntStream.range(0, 82)
                  .map(arc -> (arc / 2 + (arc % 2 == 0 ? 1 : skip)) % 41)
                  .toArray());
      double[] own = RandomWalks.returns(ring, 20)[0];
      for (double[] other : returns) {
        assertTrue(
            IntStream.range(0, 20).anyMatch(step -> Math.abs(own[step] - other[step]) > 1e-4));
      }
      returns.add(own);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "patch-encoder=gcn",
        "patch-encoder=gated-gcn",
        "patch-encoder=transformer",
        "patch-encoder=bags",
        "partition=random",
        "position=eigenvectors",
        "diffusion=0",
        "hops=2",
        "last-norm=true"
      })
  void eachVariantIsSoundAndDiffersFromTheDefault(String variant) {
    // Batch statistics put many copies on one kink of a ReLU, which spoils finite differences.
    String small = "patches=3 layers=1 batch-norm=false ";
    Untrained mixer = mixer(small + variant);

    assertTrue(Untrained.gap(mixer.readout(TAILED), mixer(small).readout(TAILED)) > 1e-4);
    mixer.assertSound(TestGraphs.isolated(1), TestGraphs.cycles(5), TAILED);
  }

  @Test
  void thePlainModelKeepsNodesAndPatchesSideBySide() {
    Untrained plain = mixer("patches=3 batch-norm=false feedback=false");

    assertEquals(16, plain.node(TAILED, 0).length);
    plain.assertSound(TestGraphs.isolated(1), TAILED);
  }

  @Test
  void refusesWhatCannotWork() {
    assertRefused("needs a fixed number of patches", () -> mixer("patches=0 token-mixer=mlp"));
    assertRefused("a multiple of the heads", () -> mixer("patches=0 heads=3"));
    Graph clique = RandomGraphs.dense(new Random(1), 130, 1);
    assertRefused("so dense", () -> mixer("patches=0 position=none").nodes(clique));
  }
}
