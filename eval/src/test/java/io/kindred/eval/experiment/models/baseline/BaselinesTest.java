package io.kindred.eval.experiment.models.baseline;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.LabelledNetwork;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Symmetries;
import io.kindred.embedders.nfn.LinearNfn;
import io.kindred.embedders.nfn.Symmetry;
import io.kindred.embedders.weightspace.WeightSpaceEncoder;
import io.kindred.embedders.weightspace.WeightSpaceEncoderType;
import io.kindred.storage.Metadata;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class BaselinesTest {
  private static final LinearNfn.Shape HNP = LinearNfn.Shape.of(Symmetry.HNP, List.of(4, 4));
  private static final TrainingSettings SETTINGS =
      TrainingSettings.seeded(1).withBackend("simd").withSteps(2);

  /** A baseline, and whether a reordering or a false wiring moves its embedding. */
  record Case(WeightSpaceEncoderType type, boolean seesOrder, boolean seesWiring) {}

  private final Random random = new Random(1);

  static List<Case> cases() {
    return List.of(
        new Case(new StatNn(), false, false),
        new Case(new FlatMlp(), true, true),
        new Case(new SetNetwork(), true, false),
        new Case(new Inr2Vec(), true, false),
        new Case(new Nfn(HNP), false, true),
        new Case(new SpatialNfn(HNP), false, true),
        new Case(new DwsNet(List.of(4, 4)), false, true));
  }

  private LabelledNetwork network(int... widths) {
    return new LabelledNetwork(
        NetworkBuilder.mlp(random, Activation.RELU, widths),
        Metadata.of(Map.of("y", random.nextDouble())));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void eachHasItsOwnSymmetriesAndNoneIgnoresRescaling(Case baseline) {
    WeightSpaceEncoder encoder =
        baseline
            .type()
            .trainOn(Stream.generate(() -> network(2, 6, 5, 1)).limit(6).toList(), SETTINGS);
    NeuralNetwork network = network(2, 6, 5, 1).network();
    float[] embedding = encoder.embed(network);
    Predicate<NeuralNetwork> moves =
        other -> {
          float[] moved = encoder.embed(other);
          return IntStream.range(0, moved.length)
              .anyMatch(i -> Math.abs(moved[i] - embedding[i]) > 1e-4);
        };
    assertEquals(baseline.seesOrder(), moves.test(Symmetries.permute(network, random)));
    assertEquals(baseline.seesWiring(), moves.test(Symmetries.miswire(network, 1, random)));
    assertTrue(moves.test(Symmetries.rescale(network, 100, random)));
  }

  @Test
  void statisticsAreTheMomentsAndTheQuartiles() {
    assertArrayEquals(
        new float[] {3, 2, 1, 2, 3, 4, 5}, StatNn.statistics(new float[] {5, 1, 4, 2, 3}));
  }

  @Test
  void statNnTakesMixedArchitectures() {
    WeightSpaceEncoder encoder =
        new StatNn()
            .trainOn(List.of(network(2, 3, 1), network(2, 4, 4, 1), network(2, 5, 1)), SETTINGS);
    assertTrue(
        encoder.predict(network(2, 9, 9, 9, 1).network()).asMap().containsKey("predicted.y"));
  }
}
