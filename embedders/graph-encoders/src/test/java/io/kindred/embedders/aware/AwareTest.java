package io.kindred.embedders.aware;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.GraphModel;
import io.kindred.embedders.graph.LabelInclusion;
import io.kindred.embedders.graph.Specimen;
import io.kindred.embedders.graph.TestGraphs;
import io.kindred.embedders.nn.IndexPairs;
import io.kindred.embedders.position.Adjacency;
import io.kindred.embedders.position.Coordinates;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.KindredException;
import io.kindred.storage.TestSeed;
import io.kindred.storage.graph.Graph;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(TestSeed.class)
class AwareTest {
  private static final String PLAIN =
      "width=4 activation=linear vertex-weighting=false summary-weighting=false"
          + " walk-weighting=unit standardise=false walk-length=4";
  private static final Graph KITE = Specimen.graph("abcabc", 0, 1, 1, 2, 2, 0, 2, 3, 3, 4);

  /** Over all walks of this many nodes, the product of their nodes' values and steps' scores. */
  private static double walkSum(Graph graph, int length, double[] values, double[][] scores) {
    return IntStream.range(0, graph.nodeCount())
        .mapToDouble(node -> walksTo(Adjacency.of(graph), node, length, values, scores))
        .sum();
  }

  private static double walksTo(
      Adjacency graph, int end, int length, double[] values, double[][] scores) {
    return length == 1
        ? values[end]
        : Arrays.stream(graph.neighbours(end))
            .mapToDouble(
                from ->
                    values[end]
                        * scores[end][from]
                        * walksTo(graph, from, length - 1, values, scores))
            .sum();
  }

  private static double[][] scores(DoubleSupplier each) {
    double[][] scores = new double[KITE.nodeCount()][KITE.nodeCount()];
    Arrays.stream(scores).forEach(row -> Arrays.setAll(row, from -> each.getAsDouble()));
    return scores;
  }

  @Test
  void withoutWeightsItSumsTheProductsAlongAllWalks() {
    Specimen plain = Specimen.of(new Aware(), PLAIN);
    float[][] states = plain.states(KITE);
    float[] readout = plain.readout(KITE);
    for (int column = 0; column < readout.length; column++) {
      int channel = column % 4;
      double[] values = Arrays.stream(states).mapToDouble(row -> row[channel]).toArray();
      double expected = walkSum(KITE, 1 + column / 4, values, scores(() -> 1));
      assertEquals(expected, readout[column], 1e-4 * Math.max(1, Math.abs(expected)));
    }
  }

  @Test
  void embeddingsOfOnesCountTheWalks() {
    Specimen plain = Specimen.of(new Aware(), PLAIN + " width=1");
    Parameter embedding = plain.weights("embedding.labels.weight");
    float[] ones = new float[embedding.size()];
    Arrays.fill(ones, 1);
    embedding.assign(ones);
    assertArrayEquals(new float[] {3, 4, 6, 8}, plain.readout(Specimen.path("abc")));
  }

  @Test
  void fixedScoresWeighEachWalkByTheirProduct() {
    Random random = TestSeed.random();
    double[][] scores = scores(random::nextDouble);
    double[] values = random.doubles(KITE.nodeCount()).toArray();
    IndexPairs steps =
        (IndexPairs) Specimen.of(new Aware(), "canonical=false").model().prepare(KITE).own();
    double[] ofSteps =
        IntStream.range(0, steps.count())
            .mapToDouble(step -> scores[steps.receivers()[step]][steps.senders()[step]])
            .toArray();
    try (Tape tape = Tape.inference(Device.SIMD)) {
      Tensor first = tape.constant(Coordinates.flatten(new double[][] {values}), values.length, 1);
      Tensor weights =
          tape.constant(Coordinates.flatten(new double[][] {ofSteps}), steps.count(), 1);
      Tensor sums = first;
      for (int length = 2; length <= 4; length++) {
        sums = AwareNetwork.extend(sums, steps, weights).mul(first);
        assertEquals(walkSum(KITE, length, values, scores), sums.sum().item(), 1e-6);
      }
    }
  }

  @Test
  void eachNodeSharesAWeightOfOneAmongItsNeighbours() {
    GraphModel model = Specimen.of(new Aware(), "canonical=false").model();
    GraphModel.Prepared kite = model.prepare(KITE);
    IndexPairs steps = (IndexPairs) kite.own();
    try (Tape tape = Tape.inference(Device.SIMD)) {
      AwareNetwork.Walks longest =
          ((AwareNetwork) model.network()).walks(tape, kite.input().batch(), steps).get(2);
      assertArrayEquals(
          new float[] {1, 1, 1, 1, 1, 0},
          longest.weights().segmentSum(steps.receivers(), 6).toFloats(),
          1e-6f);
      assertEquals(0, longest.sums().slice(0, 5, 6).abs().sum().item(), "the isolated node");
    }
  }

  @Test
  void theRawVectorAddsOverDisjointUnions() {
    Specimen aware = Specimen.of(new Aware(), "unit-length=false");
    float[] sum = aware.readout(Specimen.path("abc"));
    float[] other = aware.readout(Specimen.path("ba"));
    IntStream.range(0, sum.length).forEach(i -> sum[i] += other[i]);
    assertArrayEquals(sum, aware.readout(Specimen.graph("abcba", 0, 1, 1, 2, 3, 4)), 1e-5f);
  }

  @Test
  void walksTakeNoLoops() {
    Specimen.of(new Aware(), "")
        .assertConfuses(Specimen.path("ab"), Specimen.graph("ab", 0, 1, 0, 0));
  }

  @Test
  void itSeesTheOrderOfLabelsButNoMoreThanColourRefinement() {
    Specimen.of(new Aware(), "walk-length=1")
        .assertConfuses(Specimen.path("abab"), Specimen.path("aabb"));
    Specimen.of(new Aware(), "walk-length=2")
        .assertSeparates(Specimen.path("abab"), Specimen.path("aabb"));
    Specimen.of(new Aware(), "walk-length=6")
        .assertConfuses(TestGraphs.cycles(6), TestGraphs.cycles(3, 3));
  }

  @Test
  void theSoftmaxHidesDegreesUntilTheyAreAttributes() {
    Specimen aware = Specimen.of(new Aware(), "");
    aware.assertConfuses(Specimen.graph("aaaa", 0, 1, 0, 2, 0, 3), Specimen.path("aaaa"));
    aware.assertSeparates(Specimen.graph("caaa", 0, 1, 0, 2, 0, 3), Specimen.path("abba"));
  }

  @Test
  void aFrozenEmbeddingIsNotTrained() {
    Specimen frozen = Specimen.of(new Aware(), "learn-embedding=false walk-weighting=mean width=8");
    assertTrue(frozen.weights("embedding.labels.weight").isFrozen());
    assertFalse(frozen.weights("vertex").isFrozen());
    frozen.checkGradients();
  }

  @Test
  void importancesFollowTheEdgesAndAddUpToTheNodesThatHaveAny() {
    List<Graph> graphs = List.of(KITE, Specimen.path("abc"));
    TrainingSettings settings = TrainingSettings.seeded(1).withSteps(0);
    WalkWeights weights =
        WalkWeights.of(new Aware().train(graphs, LabelInclusion.HINGE, settings).file());
    assertEquals(5, Arrays.stream(weights.importances(KITE)).sum(), 1e-5);
    double[] forwards = weights.importances(Specimen.path("abc"));
    assertNotEquals(forwards[0], forwards[1], 1e-3);
    assertArrayEquals(
        new double[] {forwards[1], forwards[0]}, weights.importances(Specimen.path("cba")), 1e-6);

    EncoderFile unweighted =
        new Aware()
            .train(graphs, LabelInclusion.HINGE, settings.withOption("walk-weighting", "unit"))
            .file();
    assertThrows(KindredException.class, () -> WalkWeights.of(unweighted));
  }
}
