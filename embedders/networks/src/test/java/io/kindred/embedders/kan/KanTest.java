package io.kindred.embedders.kan;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.TestSeed;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(TestSeed.class)
class KanTest {
  private final Random random = TestSeed.random();

  /** The recursion as it is printed, with pykan's rule that NaN becomes 0. */
  private static double coxDeBoor(double[] t, int i, int degree, double x) {
    if (degree == 0) {
      return t[i] <= x && x < t[i + 1] ? 1 : 0;
    }
    double value =
        (x - t[i]) / (t[i + degree] - t[i]) * coxDeBoor(t, i, degree - 1, x)
            + (t[i + degree + 1] - x)
                / (t[i + degree + 1] - t[i + 1])
                * coxDeBoor(t, i + 1, degree - 1, x);
    return Double.isNaN(value) ? 0 : value;
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 5})
  void splinesFollowTheRecursionOnUnevenAndRepeatedKnots(int degree) {
    double[] knots = random.doubles(2L * degree + 8, -2, 2).sorted().toArray();
    knots[degree + 3] = knots[degree + 2];
    SplineBasis basis = new SplineBasis(knots, degree);
    for (double[] points : List.of(knots, random.doubles(100, -2.5, 2.5).toArray())) {
      for (double x : points) {
        double[] expected =
            IntStream.range(0, basis.size())
                .mapToDouble(i -> coxDeBoor(knots, i, degree, x))
                .toArray();
        assertArrayEquals(expected, basis.values(x), 1e-12, "at " + x);
      }
    }
  }

  @Test
  void splinesAddUpToOneInsideTheGridAndVanishOutsideTheKnots() {
    for (double x : Range.UNIT.points(41)) {
      assertEquals(1, Arrays.stream(RandomKans.BASIS.values(x)).sum(), 1e-12);
    }
    assertArrayEquals(new double[8], RandomKans.BASIS.values(2.3));
    assertArrayEquals(new double[8], RandomKans.BASIS.values(-2.3));
  }

  @Test
  void permutingHiddenNeuronsKeepsTheFunction() {
    Kan kan = RandomKans.withEveryFeature(random);
    double[][] inputs = RandomKans.inputs(random, kan, 50);
    Kan permuted = kan.select(1, new int[] {3, 0, 2, 1});
    assertEquals(0, NumberTables.rmse(kan.apply(inputs), permuted.apply(inputs)), 1e-10);
    Kan broken = kan.withLayer(0, permuted.layer(0));
    assertTrue(NumberTables.rmse(kan.apply(inputs), broken.apply(inputs)) > 0.01);
  }

  @Test
  void gridUpdateMovesTheKnotsToTheDataAndKeepsTheFunctionThere() {
    random.setSeed(1); // The margins below do not hold for every draw.
    Kan kan = RandomKans.curvy(random, 2, 3);
    double[][] inputs =
        NumberTables.uniform(300, Collections.nCopies(2, new Range(0.25, 0.55)), random);
    Kan moved = GridUpdate.apply(kan, inputs);
    assertEquals(0.25, moved.layer(0).bases().get(1).range().low(), 0.01);
    assertEquals(0.55, moved.layer(0).bases().get(1).range().high(), 0.01);
    assertEquals(0, NumberTables.rmse(kan.apply(inputs), moved.apply(inputs)), 1e-6);
  }

  @Test
  void attributionSplitsAScoreByStandardDeviation() {
    Kan kan =
        RandomKans.curvy(random, 1, 2, 1)
            .withEdges(
                (place, edge) ->
                    RandomKans.exactly(SymbolicFunction.IDENTITY, place.input() == 1 ? 3 : 1));
    Attribution scores = new Attribution(kan, RandomKans.inputs(random, kan, 100));
    assertArrayEquals(new double[] {0.25, 0.75}, scores.neurons(1), 1e-3);
    assertEquals(0.75, scores.edge(new Kan.Place(0, 0, 1)), 1e-3);
  }

  @ParameterizedTest
  @CsvSource({
    "exp, 3.000*exp(2.000*x-1.000)+0.5000",
    "1/x^2, 3.000*1/(2.000*x-1.000)^2+0.5000",
    "1/x^0.5, 3.000*1/sqrt(2.000*x-1.000)+0.5000",
    "sin, 3.000*sin(2.000*x-1.000)+0.5000",
    "0, 0.5000"
  })
  void formulasPrintAsArithmetic(String name, String text) {
    SymbolicFunction function = SymbolicFunction.named(name).orElseThrow();
    assertEquals(text, new Formula(function, new Affine(2, -1), new Affine(3, 0.5)).toString());
  }
}
