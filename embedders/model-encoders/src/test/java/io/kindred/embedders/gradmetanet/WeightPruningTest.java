package io.kindred.embedders.gradmetanet;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.SampleNetworks;
import io.kindred.embedders.network.Symmetries;
import io.kindred.embedders.network.Weights;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class WeightPruningTest {
  @Test
  void theSurgeonMovesAWeightsWorkToItsTwin() {
    NeuralNetwork network =
        NeuralNetwork.mlp(
            Activation.IDENTITY, List.of(Weights.of(new float[] {1, 2}, 1, 2), Weights.zeros(1)));
    Fisher twins = new Fisher(network, new float[] {1, 1, -1, -1}, Likelihood.GAUSSIAN);
    assertArrayEquals(new float[] {0, 2, 0}, WeightPruning.FISHER.apply(twins, 0.5).flattened());
    assertArrayEquals(
        new float[] {0, 3, 0}, WeightPruning.SURGEON.apply(twins, 0.5).flattened(), 0.01f);
  }

  @ParameterizedTest
  @EnumSource(WeightPruning.class)
  void exactlyTheShareOfWeightsEndsAtZero(WeightPruning method) {
    NeuralNetwork network = SampleNetworks.residualMlp(new Random(1), Activation.TANH);
    Fisher fisher =
        new Fisher(network, Fisher.uniformInputs(network.input(), 20, 1), Likelihood.of(network));
    float[] pruned = method.apply(fisher, 0.5).flattened();
    assertEquals(102, WeightPruning.candidates(network).length);
    assertEquals(51, IntStream.range(0, pruned.length).filter(i -> pruned[i] == 0).count());
  }

  @Test
  void rescalingNeuronsDoesNotChangeWhatTheFisherPrunes() {
    NeuralNetwork network = NetworkBuilder.mlp(new Random(2), Activation.RELU, 3, 8, 2);
    NeuralNetwork rescaled = Symmetries.rescale(network, 100, new Random(2));
    float[] inputs = Fisher.uniformInputs(network.input(), 64, 1);
    BiFunction<WeightPruning, NeuralNetwork, NeuralNetwork> prune =
        (method, each) -> method.apply(new Fisher(each, inputs, Likelihood.GAUSSIAN), 0.5);
    ToDoubleFunction<WeightPruning> gap =
        method ->
            SampleNetworks.functionGap(prune.apply(method, network), prune.apply(method, rescaled));
    assertEquals(0, gap.applyAsDouble(WeightPruning.FISHER), 1e-5);
    assertTrue(gap.applyAsDouble(WeightPruning.MAGNITUDE) > 0.01);
  }
}
