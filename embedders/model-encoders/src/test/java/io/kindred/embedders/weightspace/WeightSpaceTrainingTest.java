package io.kindred.embedders.weightspace;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.LabelledNetwork;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.train.Split;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WeightSpaceTrainingTest {
  private final TrainingSettings settings = TrainingSettings.seeded(1).withBackend("simd");

  /** Ten runs of three checkpoints, labelled with one of their outputs. */
  private static List<LabelledNetwork> zoo() {
    Random random = new Random(1);
    return IntStream.range(0, 30)
        .mapToObj(
            i -> {
              NeuralNetwork network = NetworkBuilder.mlp(random, Activation.TANH, 2, 4, 1);
              return new LabelledNetwork(
                  network,
                  Metadata.of(
                      Map.of("output", network.apply(0.5, 0.5)[0], LabelledNetwork.RUN, i / 3)));
            })
        .toList();
  }

  @Test
  void aRunIsHeldOutWholeAndIsNoTarget() {
    Split<LabelledNetwork> split = LabelledNetwork.splitByRun(zoo(), 0.2, 1);
    assertEquals(6, split.validation().size());
    assertEquals(
        2,
        split.validation().stream()
            .map(each -> each.labels().asMap().get(LabelledNetwork.RUN))
            .distinct()
            .count());
    WeightSpaceEncoder encoder = new ProbingType().trainOn(split, settings.withSteps(1));
    assertEquals(
        Set.of("predicted.output"), encoder.predict(zoo().get(0).network()).asMap().keySet());
    assertThrows(
        KindredException.class, () -> LabelledNetwork.splitByRun(zoo().subList(0, 3), 0.2, 1));
  }

  @Test
  void labelsTrainOnlyTheHeadOfALabelFreeModel() {
    TrainingSettings labelFree =
        settings.withOption("labelFree", true).withOption("head.epochs", 200);
    Split<LabelledNetwork> split = LabelledNetwork.splitByRun(zoo(), 0.2, 1);
    UnaryOperator<List<LabelledNetwork>> bare =
        part ->
            part.stream().map(each -> new LabelledNetwork(each.network(), Metadata.EMPTY)).toList();
    WeightSpaceEncoder with = new ProbingType().trainOn(split, labelFree);
    WeightSpaceEncoder without =
        new ProbingType()
            .trainOn(
                new Split<>(bare.apply(split.training()), bare.apply(split.validation())),
                labelFree);
    NeuralNetwork network = zoo().get(0).network();
    assertArrayEquals(without.embed(network), with.embed(network));
    assertEquals(Metadata.EMPTY, without.predict(network));
    assertTrue(
        (Double) requireNonNull(with.provenance().asMap().get("validation.output.r2")) > 0.5);
  }

  @Test
  void effortScalesTheSteps() {
    assertEquals(40, TrainingDefaults.USUAL.plan(32, settings).steps());
    assertEquals(10, TrainingDefaults.USUAL.plan(32, settings.withOption("effort", 0.25)).steps());
  }
}
