package io.kindred.embedders.wskan;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.kan.Affine;
import io.kindred.embedders.kan.BaseFunction;
import io.kindred.embedders.kan.Edge;
import io.kindred.embedders.kan.Kan;
import io.kindred.embedders.kan.KanLayer;
import io.kindred.embedders.kan.Neuron;
import io.kindred.embedders.kan.NumberTables;
import io.kindred.embedders.kan.RandomKans;
import io.kindred.embedders.kan.Range;
import io.kindred.embedders.kan.SplineBasis;
import io.kindred.embedders.kan.SplineFit;
import io.kindred.embedders.kan.SymbolicFunction;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class WsKanNetworkTest {
  private static final WsKanArchitecture SMALL = WsKanArchitecture.sized(16, 2);

  private final Random random = new Random(7);
  private final Kan kan = RandomKans.curvy(random, 3, 8, 5, 2);
  private final GraphLayout layout = GraphLayout.of(List.of(kan), 5, 3);

  private KanGraph graph(Kan model) {
    return layout.graph(model, "kan").graph();
  }

  private WsKanPredictor.Prediction predict(WsKanArchitecture architecture, Kan model) {
    Parameters parameters = Parameters.seeded(Device.SIMD, 1);
    WsKanNetwork network = new WsKanNetwork(parameters, layout, architecture);
    return new WsKanPredictor(parameters, network, new WsKanPredictor.Heads(Optional.empty(), true))
        .predict(graph(model));
  }

  /** The distance between two embeddings, relative to their size. */
  private double move(WsKanArchitecture architecture, Kan other) {
    double[][] before = {NumberTables.doubles(predict(architecture, kan).embedding())};
    double[][] after = {NumberTables.doubles(predict(architecture, other).embedding())};
    return NumberTables.rmse(before, after)
        / NumberTables.rmse(before, new double[1][before[0].length]);
  }

  @Test
  void permutingHiddenNeuronsKeepsTheEmbeddingAndPermutesTheMask() {
    int[][] orders = graph(kan).randomOrders(random);
    Kan permuted = kan.select(1, orders[1]).select(2, orders[2]);
    assertArrayEquals(graph(permuted).features(), graph(kan).permute(orders).features());
    assertEquals(0, move(SMALL, permuted), 1e-5);
    float[] before = predict(SMALL, kan).keepLogits();
    double[] expected =
        Arrays.stream(graph(kan).edgeOrder(orders)).mapToDouble(e -> before[e]).toArray();
    assertArrayEquals(expected, NumberTables.doubles(predict(SMALL, permuted).keepLogits()), 1e-5);
    assertTrue(
        NumberTables.rmse(new double[][] {expected}, new double[][] {NumberTables.doubles(before)})
            > 1e-2);
  }

  @Test
  void rewiringOneLayerMovesTheEmbedding() {
    Kan rewired = kan.withLayer(0, kan.layer(0).selectNeurons(new int[] {1, 2, 3, 4, 5, 6, 7, 0}));
    assertTrue(move(SMALL, rewired) > 1e-4, "moved by " + move(SMALL, rewired));
  }

  @Test
  void swappingInputsMovesTheEmbeddingOnlyWithPositions() {
    Kan swapped = kan.withLayer(0, kan.layer(0).selectInputs(new int[] {1, 0, 2}));
    assertTrue(move(SMALL, swapped) > 1e-4);
    assertEquals(0, move(SMALL.withoutPositions(), swapped), 1e-5);
  }

  @Test
  void anInputHearsItsOutgoingEdgesOnlyThroughBackwardMessages() {
    Kan louder = kan.withEdges((at, edge) -> at.layer() == 0 ? edge.times(3) : edge);
    WsKanArchitecture one = WsKanArchitecture.sized(16, 1);
    assertArrayEquals(firstInput(one.forwardOnly(), kan), firstInput(one.forwardOnly(), louder));
    assertFalse(Arrays.equals(firstInput(one, kan), firstInput(one, louder)));
  }

  private float[] firstInput(WsKanArchitecture architecture, Kan model) {
    WsKanNetwork network =
        new WsKanNetwork(Parameters.seeded(Device.SIMD, 1), layout, architecture);
    try (Tape tape = Tape.inference(Device.SIMD)) {
      return network
          .states(tape, new KanGraphBatch(List.of(graph(model))))
          .nodes()
          .slice(0, 0, 1)
          .toFloats();
    }
  }

  @Test
  void aBatchOfTwoWidthsGivesWhatEachGivesAlone() {
    Kan wide = RandomKans.curvy(random, 3, 16, 16, 2);
    WsKanNetwork network = new WsKanNetwork(Parameters.seeded(Device.SIMD, 1), layout, SMALL);
    float[] second;
    try (Tape tape = Tape.inference(Device.SIMD)) {
      second =
          network
              .apply(tape, List.of(graph(kan), graph(wide)))
              .embeddings()
              .slice(0, 1, 2)
              .toFloats();
    }
    assertArrayEquals(predict(SMALL, wide).embedding(), second, 1e-5f);
  }

  @Test
  void equalFunctionsGetEqualFeaturesWhateverTheirGridAndScales() {
    SplineBasis finer = SplineBasis.uniform(10, 3, Range.UNIT);
    double[] points = Range.UNIT.points(100);
    SplineFit fit = new SplineFit(finer, points);
    KanLayer first = kan.layer(0);
    Neuron scaling = new Neuron(List.of(new Affine(4, 0)), new Affine(0.5, 0.25));
    KanLayer disguised =
        new KanLayer(
            BaseFunction.SILU,
            Collections.nCopies(3, finer),
            Collections.nCopies(8, scaling),
            (i, j) -> {
              Edge edge = first.edge(i, j);
              double[] curve = RandomKans.BASIS.curve(edge.coefficients(), points);
              double[] tripled = Arrays.stream(fit.coefficients(curve)).map(c -> 3 * c).toArray();
              return new Edge(0.5, edge.baseWeight(), edge.splineWeight() / 3, tripled, null);
            });
    GraphLayout.Refitted refitted = layout.graph(kan.withLayer(0, disguised), "kan");
    assertArrayEquals(graph(kan).features(), refitted.graph().features(), 1e-5f);
    assertEquals(0.25, refitted.graph().biases()[3]);
    assertEquals(0, refitted.residual(), 1e-6);
  }

  @Test
  void aFormulaIsFoldedInAndWhatTheGridCannotHoldIsReported() {
    Kan.Place place = new Kan.Place(0, 0, 0);
    Function<SymbolicFunction, GraphLayout.Refitted> with =
        function ->
            layout.graph(
                kan.withEdges((at, e) -> at.equals(place) ? RandomKans.exactly(function, 1) : e),
                "kan");
    GraphLayout.Refitted square = with.apply(SymbolicFunction.SQUARE);
    double[] coefficients =
        NumberTables.doubles(Arrays.copyOfRange(square.graph().features(), 2, 10));
    assertEquals(0.49, RandomKans.BASIS.curve(coefficients, new double[] {0.7})[0], 1e-6);
    assertEquals(0, square.residual(), 1e-6);
    assertTrue(with.apply(SymbolicFunction.SIGN).residual() > 0.05);
  }

  @Test
  void maskScoresCountTiesAsHalfAndPickTheBestCutOff() {
    MaskScores scores =
        new MaskScores(
            List.of(new float[] {-2, 1, 1, 3, 0}), List.of(BitSet.valueOf(new long[] {0b01100})));
    assertEquals(5.5 / 6, scores.auc(), 1e-12);
    assertEquals(0, scores.bestCutOff());
    assertEquals(0.8, scores.accuracy(0), 1e-12);
  }
}
