package io.kindred.embedders.shapkan;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.kindred.embedders.kan.Edge;
import io.kindred.embedders.kan.Examples;
import io.kindred.embedders.kan.Kan;
import io.kindred.embedders.kan.NumberTables;
import io.kindred.embedders.kan.RandomKans;
import io.kindred.embedders.kan.Range;
import io.kindred.embedders.kan.SplineBasis;
import io.kindred.embedders.kan.SplineFit;
import io.kindred.embedders.kan.SymbolicFunction;
import io.kindred.storage.KindredException;
import io.kindred.storage.Progress;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PruningTest {
  private static final NeuronScorer SHAPLEY =
      NeuronScorer.shapley(Game.PREDICTION, Sampling.defaults(1));

  private final Random random = new Random(3);

  private Examples examples(Kan kan) {
    return Examples.imitating(kan, RandomKans.inputs(random, kan, 40));
  }

  @Test
  void theShrunkModelEqualsTheMaskedOne() {
    Kan kan = RandomKans.withEveryFeature(random);
    Examples examples = examples(kan);
    NeuronPruning pruning =
        NeuronPruning.run(kan, examples, SHAPLEY, Criterion.of(Criterion.Kind.NUMBER, 2));
    int[] kept = pruning.layers().get(0).kept();
    Kan masked =
        kan.withEdges(
            (at, edge) ->
                at.layer() == 1 && Arrays.binarySearch(kept, at.input()) < 0
                    ? edge.pruned()
                    : edge);
    assertEquals(List.of(3, 2, 2), pruning.kan().widths());
    assertEquals(
        0,
        NumberTables.rmse(masked.apply(examples.inputs()), pruning.kan().apply(examples.inputs())),
        1e-9);
  }

  @Test
  void eachLayerIsScoredOnWhatTheEarlierOnesLeft() {
    Kan kan = RandomKans.curvy(random, 2, 5, 4, 1);
    Examples examples = examples(kan);
    NeuronPruning pruning =
        NeuronPruning.run(kan, examples, SHAPLEY, Criterion.of(Criterion.Kind.NUMBER, 3, 1));
    assertEquals(List.of(2, 2, 3, 1), pruning.kan().widths());
    double[] second = pruning.layers().get(1).scores();
    assertArrayEquals(
        SHAPLEY.scores(kan.select(1, pruning.layers().get(0).kept()), 2, examples), second, 1e-12);
    assertNotEquals(SHAPLEY.scores(kan, 2, examples)[0], second[0], 1e-4);
  }

  @ParameterizedTest
  @CsvSource({
    "RATIO, 0.2, '[0, 2]'",
    "NUMBER, 1, '[0, 2, 3]'",
    "THRESHOLD, 3, '[0, 2]'",
    "THRESHOLD, 0.2, '[0, 1, 2, 3]'",
    "NUMBER, 9, '[2]'",
    "RATIO, 1, '[2]'"
  })
  void criteriaDropTheLowestAndKeepOne(Criterion.Kind kind, double limit, String kept) {
    assertEquals(
        kept, Arrays.toString(Criterion.of(kind, limit).kept(1, new double[] {3, 0.5, 5, 1.5})));
  }

  @Test
  void wrongLimitsAreExplained() {
    Kan kan = RandomKans.curvy(random, 2, 3, 1);
    assertEquals(
        "2 limits were given for a KAN of widths [2, 3, 1]; give one, or one for each hidden layer",
        assertThrows(
                KindredException.class,
                () -> Criterion.of(Criterion.Kind.NUMBER, 1, 1).requireFit(kan))
            .getMessage());
    assertThrows(KindredException.class, () -> Criterion.of(Criterion.Kind.RATIO, 20));
    assertThrows(KindredException.class, () -> Criterion.of(Criterion.Kind.NUMBER, 1.5));
    assertThrows(KindredException.class, () -> Criterion.of(Criterion.Kind.THRESHOLD, Double.NaN));
  }

  @Test
  void largeEdgesIntoADeadNeuronFoolMagnitudeButNotShapley() {
    Kan kan =
        RandomKans.curvy(random, 2, 3, 2, 1)
            .withEdges(
                (at, edge) -> {
                  if (at.layer() == 2) {
                    return at.input() == 0 ? edge.pruned() : edge;
                  }
                  if (at.layer() == 1 && at.input() == 0) {
                    return at.sum() == 0 ? edge.times(20) : edge.pruned();
                  }
                  return at.layer() == 0 && at.sum() == 0 ? edge.times(5) : edge;
                });
    Examples examples = examples(kan);
    assertEquals(0, SHAPLEY.scores(kan, 1, examples)[0], 1e-12);
    assertEquals(0, NumberTables.argMax(NeuronScorer.magnitude().scores(kan, 1, examples)));
  }

  @Test
  void signsDoNotRankAndOnlyTheValidationGameSeesANeuronOfMeanZero() {
    Kan kan =
        RandomKans.curvy(random, 1, 2, 1)
            .withEdges(
                (at, edge) ->
                    at.input() == 1
                        ? RandomKans.exactly(SymbolicFunction.SQUARE, -0.1)
                        : RandomKans.exactly(SymbolicFunction.IDENTITY, 1));
    Examples examples = Examples.imitating(kan, new double[][] {{-1}, {1}});
    assertArrayEquals(new double[] {0, 0.1}, SHAPLEY.scores(kan, 1, examples), 1e-12);
    assertArrayEquals(
        new double[] {1, 0.01},
        NeuronScorer.shapley(Game.VALIDATION, Sampling.defaults(1)).scores(kan, 1, examples),
        1e-12);
  }

  @Test
  void shrinkingRemovesCutOffNeuronsWithoutChangingTheFunction() {
    Kan masked =
        RandomKans.curvy(random, 2, 4, 3, 2)
            .withEdges(
                (at, edge) -> {
                  boolean unfed = at.layer() == 0 && at.sum() == 1;
                  boolean unheard = at.layer() == 2 && at.input() == 0;
                  boolean feedsOnlyUnheard = at.layer() == 1 && at.input() == 3 && at.sum() > 0;
                  return unfed || unheard || feedsOnlyUnheard ? edge.pruned() : edge;
                });
    Kan shrunk = EdgePruning.shrink(masked).kan();
    assertEquals(List.of(2, 2, 2, 2), shrunk.widths());
    double[][] inputs = RandomKans.inputs(random, masked, 20);
    assertEquals(0, NumberTables.rmse(masked.apply(inputs), shrunk.apply(inputs)), 1e-9);
  }

  @Test
  void dropKanKeepsTheExpectedSum() {
    Kan kan = RandomKans.curvy(random, 8, 2);
    double[][] input = RandomKans.inputs(random, kan, 1);
    assertEquals(12, EdgePruning.dropKan(kan, 0.25, random).liveEdges());
    double[][] outputs = new double[4000][];
    Arrays.setAll(outputs, run -> EdgePruning.dropKan(kan, 0.25, random).apply(input)[0]);
    assertArrayEquals(kan.apply(input)[0], NumberTables.means(outputs), 0.015);
  }

  @Test
  void symbolicFittingFindsASineAndALineAndLeavesNoise() {
    SplineBasis fine = SplineBasis.uniform(20, 3, Range.UNIT);
    double[] xs = Range.UNIT.points(200);
    SplineFit fit = new SplineFit(fine, xs);
    List<double[]> curves =
        List.of(
            fit.coefficients(Arrays.stream(xs).map(x -> 2 * Math.sin(3 * x + 0.5) - 1).toArray()),
            fit.coefficients(Arrays.stream(xs).map(x -> 0.5 * x).toArray()),
            random.doubles(fine.size()).toArray());
    Kan kan =
        Kan.random(List.of(1, 3), fine, random)
            .withEdges((at, edge) -> Edge.spline(0, 1, curves.get(at.sum())));
    double[][] inputs = RandomKans.inputs(random, kan, 40);
    List<SymbolicFunction> library =
        List.of(
            SymbolicFunction.SIN,
            SymbolicFunction.SQUARE,
            SymbolicFunction.LOG,
            SymbolicFunction.IDENTITY);
    SymbolicFitting.Result result =
        new SymbolicFitting(library, 0.8, 0.9).apply(kan, inputs, Progress.NONE);
    assertEquals(
        List.of(SymbolicFunction.SIN, SymbolicFunction.IDENTITY),
        result.edges().stream().map(edge -> edge.formula().function()).toList());
    assertEquals(3, Math.abs(result.edges().get(0).formula().inner().scale()), 1e-2);
    assertEquals(0, NumberTables.rmse(kan.apply(inputs), result.kan().apply(inputs)), 5e-3);
  }
}
