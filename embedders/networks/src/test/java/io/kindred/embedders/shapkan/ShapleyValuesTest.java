package io.kindred.embedders.shapkan;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.kan.Examples;
import io.kindred.embedders.kan.Kan;
import io.kindred.embedders.kan.Loss;
import io.kindred.embedders.kan.NumberTables;
import io.kindred.embedders.kan.RandomKans;
import io.kindred.embedders.kan.SymbolicFunction;
import io.kindred.storage.TestSeed;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@ExtendWith(TestSeed.class)
class ShapleyValuesTest {
  private final Random random = TestSeed.random();

  private Examples examples(Kan kan) {
    return Examples.imitating(kan, RandomKans.inputs(random, kan, 12));
  }

  @ParameterizedTest
  @EnumSource(Game.class)
  void valuesAddUpToTheWorthOfAllLessTheWorthOfNone(Game kind) {
    Kan kan = RandomKans.curvy(random, 2, 5, 3, 2);
    LayerGame game = new LayerGame(kan, 1, examples(kan), kind);
    double[] none = game.worth(new BitSet());
    double[] all = game.worth(BitSet.valueOf(new long[] {31}));
    assertNotEquals(0, none[0], 1e-3);
    for (ShapleyValues shapley :
        List.of(
            ShapleyValues.exact(game),
            ShapleyValues.sampled(game, new Sampling(false, 3, 0, 1)),
            ShapleyValues.sampled(game, new Sampling(true, 3, 0, 1)))) {
      for (int c = 0; c < all.length; c++) {
        assertEquals(
            all[c] - none[c], Arrays.stream(NumberTables.column(shapley.values(), c)).sum(), 1e-9);
      }
    }
  }

  @Test
  void exactValuesAreThoseOfTheGloveGameAndNotLeaveOneOut() {
    CooperativeGame gloves =
        new CooperativeGame() {
          @Override
          public int players() {
            return 3;
          }

          @Override
          public double[] worth(BitSet members) {
            return new double[] {members.get(0) && members.cardinality() > 1 ? 6 : 0};
          }
        };
    assertArrayEquals(new double[] {4, 1, 1}, ShapleyValues.exact(gloves).scores(), 1e-12);
  }

  @Test
  void silentNeuronsScoreZeroTwinsTieAndScoresFollowAPermutation() {
    Kan kan =
        RandomKans.curvy(random, 2, 4, 3, 2)
            .select(1, new int[] {0, 1, 2, 3, 0})
            .withEdges((at, edge) -> at.layer() == 1 && at.input() == 2 ? edge.pruned() : edge);
    Examples examples = examples(kan);
    NeuronScorer scorer = NeuronScorer.shapley(Game.PREDICTION, Sampling.defaults(1));
    double[] scores = scorer.scores(kan, 1, examples);
    assertEquals(0, scores[2], 1e-12);
    assertEquals(scores[0], scores[4], 1e-12);
    assertTrue(scores[0] > 1e-3);
    int[] order = {3, 1, 4, 2, 0};
    assertArrayEquals(
        Arrays.stream(order).mapToDouble(n -> scores[n]).toArray(),
        scorer.scores(kan.select(1, order), 1, examples),
        1e-12);
  }

  @Test
  void onlyInTheLastHiddenLayerIsAValueTheMeanOutgoingFunction() {
    Kan kan = RandomKans.curvy(random, 2, 3, 4, 3);
    Examples examples = examples(kan);
    for (int depth = 1; depth <= 2; depth++) {
      double[][] values =
          ShapleyValues.exact(new LayerGame(kan, depth, examples, Game.PREDICTION)).values();
      double[] neuron = NumberTables.column(kan.activations(depth, examples.inputs()), 1);
      double gap =
          Math.abs(NumberTables.means(kan.layer(depth).edgeValues(1, neuron))[0] - values[1][0]);
      assertEquals(depth == 2, gap < 1e-12, "gap " + gap + " at depth " + depth);
    }
  }

  @Test
  void samplingErrorFallsAsTheRootOfTheOrders() {
    random.setSeed(2); // The margins below do not hold for every draw.
    Kan kan = RandomKans.curvy(random, 2, 7, 3, 1);
    LayerGame game = new LayerGame(kan, 1, examples(kan), Game.PREDICTION);
    double ratio = error(game, 4) / error(game, 64);
    assertEquals(4, ratio, 1);
  }

  private static double error(LayerGame game, int orders) {
    double[][] exact = ShapleyValues.exact(game).values();
    Random seeds = new Random(orders);
    double squares = 0;
    for (int run = 0; run < 40; run++) {
      Sampling sampling = new Sampling(false, orders, 0, seeds.nextLong());
      squares += Loss.SQUARED.mean(exact, ShapleyValues.sampled(game, sampling).values());
    }
    return Math.sqrt(squares);
  }

  @Test
  void oneAntitheticPairIsExactWhenTheRestSquaresTheSum() {
    random.setSeed(2); // The margins below do not hold for every draw.
    Kan kan =
        RandomKans.curvy(random, 2, 6, 1, 1)
            .withEdges(
                (at, edge) ->
                    at.layer() == 2 ? RandomKans.exactly(SymbolicFunction.SQUARE, 1) : edge);
    LayerGame game = new LayerGame(kan, 1, examples(kan), Game.PREDICTION);
    double[][] exact = ShapleyValues.exact(game).values();
    assertEquals(
        0,
        NumberTables.rmse(exact, ShapleyValues.sampled(game, new Sampling(true, 1, 0, 5)).values()),
        1e-12);
    assertTrue(
        NumberTables.rmse(exact, ShapleyValues.sampled(game, new Sampling(false, 1, 0, 5)).values())
            > 1e-3);
  }

  @Test
  void samplingStopsOnceTheSharesSettleOrAtTheLimit() {
    random.setSeed(2); // The margins below do not hold for every draw.
    Kan kan = RandomKans.curvy(random, 2, 9, 9, 1);
    Examples examples = examples(kan);
    LayerGame additive = new LayerGame(kan, 2, examples, Game.PREDICTION);
    assertEquals(64, ShapleyValues.sampled(additive, Sampling.defaults(1)).orders());
    LayerGame deeper = new LayerGame(kan, 1, examples, Game.PREDICTION);
    assertEquals(128, ShapleyValues.sampled(deeper, new Sampling(true, 128, 1e-9, 1)).orders());
  }
}
