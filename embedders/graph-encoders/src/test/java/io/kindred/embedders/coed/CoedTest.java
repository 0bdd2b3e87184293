package io.kindred.embedders.coed;

import static io.kindred.embedders.graph.Untrained.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.GraphEncoderContract;
import io.kindred.embedders.graph.GraphModel;
import io.kindred.embedders.graph.Purpose;
import io.kindred.embedders.graph.TestGraphs;
import io.kindred.embedders.graph.Untrained;
import io.kindred.embedders.property.Example;
import io.kindred.embedders.property.PropertyEncoder;
import io.kindred.embedders.property.PropertyTraining;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.train.Split;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CoedTest extends GraphEncoderContract {
  private static final Graph TAILED =
      Untrained.graph(Graph.directed(), "abcd", 0, 1, 1, 2, 0, 2, 3, 2);

  @Override
  protected GraphNetworkType type() {
    return new Coed();
  }

  @Override
  protected Map<String, Object> small() {
    return Map.of("width", 8);
  }

  private Untrained coed(String options) {
    return Untrained.of(type(), Purpose.PREDICTION, "width=8 " + options, TAILED, TAILED, TAILED);
  }

  @Test
  void reversingTheEdgesAndSwappingInWithOutChangesNothing() {
    Untrained coed = coed("layers=1");
    float[] before = coed.nodes(TAILED);
    float[] incoming = coed.weights("layer0.in").toFloats();
    coed.weights("layer0.in").assign(coed.weights("layer0.out").toFloats());
    coed.weights("layer0.out").assign(incoming);

    assertArrayEquals(
        before,
        coed.nodes(Untrained.graph(Graph.directed(), "abcd", 1, 0, 2, 1, 2, 0, 2, 3)),
        1e-5f);
    assertTrue(Untrained.gap(before, coed.nodes(TAILED)) > 1e-2);
  }

  private static double angleGradient(Untrained coed) {
    List<GraphModel.Prepared> graph = List.of(coed.model().prepare(TAILED));
    try (Tape tape = Tape.training(Device.SIMD, new Random(1))) {
      tape.backward(coed.model().nodeStates(tape, graph).square().sum());
      return tape.gradient(coed.weights("angles.0")).orElseThrow().abs().sum().item();
    }
  }

  @Test
  void undirectedAnglesGetAGradientOnlyWhileInAndOutDiffer() {
    Untrained coed = coed("layers=1 directions=learned angle-speed=1");
    assertTrue(angleGradient(coed) > 0.1);
    coed.weights("layer0.in").assign(coed.weights("layer0.out").toFloats());
    assertEquals(0, angleGradient(coed), 1e-4);
  }

  @Test
  void anglesKeyedByLabelsFollowTheirNodesAndStayInRange() {
    Untrained coed = coed("directions=learned names=labels angle-speed=1");
    coed.weights("angles.0").assign(new float[] {0.5f, -9, 9, 0.1f});
    try (Tape tape = Tape.inference(Device.SIMD)) {
      coed.model().network().constrain(tape);
    }
    Graph mirrored = Untrained.graph(Graph.undirected(), "dcba", 3, 2, 2, 1, 3, 1, 0, 1);
    float quarter = FuzzyGraph.UNDIRECTED;

    assertArrayEquals(
        new float[] {quarter + 0.5f, 0, 2 * quarter, quarter + 0.1f},
        Coed.directions(coed.model(), TAILED).get(0).angles(),
        1e-6f);
    assertEquals(quarter - 0.1f, Coed.directions(coed.model(), mirrored).get(0).angles()[0], 1e-6);
    assertArrayEquals(coed.node(TAILED, 0), coed.node(mirrored, 3), 1e-5f);
  }

  @Test
  void tellsADirectedCycleFromAlternatingArrowsOnlyByDirection() {
    Graph cycle = Untrained.graph(Graph.directed(), "____", 0, 1, 1, 2, 2, 3, 3, 0);
    Graph alternating = Untrained.graph(Graph.directed(), "____", 0, 1, 2, 1, 2, 3, 0, 3);

    assertTrue(coed("").gap(cycle, alternating) > 1e-2);
    assertEquals(0, coed("directions=none").gap(cycle, alternating), 1e-5);
    assertEquals(0, coed("").gap(TestGraphs.cycles(6), TestGraphs.cycles(3, 3)), 1e-5);
  }

  /** Each node's target is the input of the node before it. */
  private static Example ringShift(Random random) {
    float[] inputs = new float[8];
    List<Metadata> targets = new ArrayList<>();
    for (int node = 0; node < 8; node++) {
      inputs[node] = (float) random.nextGaussian();
    }
    IntStream.range(0, 8)
        .forEach(node -> targets.add(Metadata.of(Map.of("y", inputs[(node + 7) % 8]))));
    return Example.ofNodes(TestGraphs.cycles(8), IntStream.range(0, 8).toArray(), targets)
        .withAttributes(inputs);
  }

  @ParameterizedTest
  @CsvSource({"learned, 0, 0.01", "none, 0.45, 0.6"})
  void onlyLearnedAnglesShiftValuesRoundARing(String directions, double least, double most) {
    Random random = new Random(1);
    List<Example> samples = Stream.generate(() -> ringShift(random)).limit(160).toList();
    TrainingSettings settings =
        Untrained.settings(
            "width=4 layers=1 rate=0.03 angle-speed=2 batch=16 patience=0 directions="
                + directions);
    PropertyTraining training =
        new PropertyTraining(type(), Split.of(samples, 0.5, 1), settings.withSteps(200));

    double error = training.outcome().error();
    assertTrue(error >= least && error <= most, "unexplained share " + error);
    PropertyEncoder stored = (PropertyEncoder) type().read(training.encoderFile());
    assertArrayEquals(
        Coed.directions(training.predictor().model(), TestGraphs.cycles(8)).get(0).angles(),
        Coed.directions(stored.predictor().model(), TestGraphs.cycles(8)).get(0).angles());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "directions=learned angle-speed=1",
        "directions=learned-per-layer angle-speed=1",
        "alpha=0",
        "loops=true",
        "self=false",
        "unit-rows=true",
        "jumping=max",
        "laplacian=magnetic",
        "eigenvectors=2",
        "edges=true"
      })
  void eachVariantIsSoundAndDiffersFromTheDefault(String variant) {
    Untrained coed = coed(variant);

    assertTrue(Untrained.gap(coed.readout(TAILED), coed("").readout(TAILED)) > 1e-4);
    coed.assertSound(TestGraphs.isolated(1), TAILED);
  }

  @Test
  void refusesWhatCannotWork() {
    assertRefused(
        "between nodes 0 and 3", () -> coed("directions=learned").nodes(TestGraphs.cycles(4)));
    assertRefused("is no angle", () -> coed("directions=labels").nodes(TAILED));
    assertRefused("must be like 0:1", () -> coed("directions=learned pairs=0-1"));
    assertRefused(
        "many samples",
        () -> Untrained.of(type(), Purpose.PREDICTION, "directions=learned", TAILED));
    assertRefused(
        "names=labels",
        () -> Untrained.of(type(), Purpose.SIMILARITY, "directions=learned", TAILED));
  }
}
