package io.kindred.embedders.kan;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.Progress;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class KanTrainerTest {
  private final Random random = new Random(5);

  private static Tensor loss(Tape tape, List<TrainableLayer> layers, Examples examples) {
    return KanTrainer.annealing(1, 0.01, Device.SIMD).loss(tape, layers, examples);
  }

  @ParameterizedTest
  @EnumSource(names = {"SIMD", "ND4J"})
  void theTapeAgreesWithFloat64OnLossAndGradient(Device device) {
    Kan kan = RandomKans.withEveryFeature(random);
    Examples examples =
        Examples.imitating(RandomKans.curvy(random, 3, 2), RandomKans.inputs(random, kan, 20));
    Parameters parameters = Parameters.seeded(device, 0);
    List<TrainableLayer> layers =
        List.of(
            new TrainableLayer(parameters.scope("0"), kan.layer(0)),
            new TrainableLayer(parameters.scope("1"), kan.layer(1)));
    Map<Parameter, float[]> gradients = new LinkedHashMap<>();
    try (Tape tape = Tape.training(device, random)) {
      Tensor loss = loss(tape, layers, examples);
      assertEquals(examples.lossOf(kan), loss.item(), 1e-4);
      tape.backward(loss);
      parameters.all().forEach(p -> gradients.put(p, tape.gradient(p).orElseThrow().toFloats()));
    }
    assertEquals(8, gradients.size());
    gradients.forEach(
        (parameter, gradient) -> {
          float[] start = parameter.toFloats();
          int at =
              NumberTables.argMax(
                  Arrays.stream(NumberTables.doubles(gradient)).map(Math::abs).toArray());
          double[] losses = new double[2];
          for (int side = 0; side < 2; side++) {
            float[] moved = start.clone();
            moved[at] += side == 0 ? -1e-3f : 1e-3f;
            parameter.assign(moved);
            losses[side] =
                examples.lossOf(new Kan(layers.stream().map(TrainableLayer::trained).toList()));
          }
          parameter.assign(start);
          assertEquals(1, (losses[1] - losses[0]) / 2e-3 / gradient[at], 1e-2, parameter.name());
        });
  }

  @Test
  void trainingLearnsAProductAndThePenaltySilencesEdges() {
    Kan start = Kan.random(List.of(2, 5, 1), RandomKans.BASIS, random);
    double[][] inputs = RandomKans.inputs(random, start, 300);
    double[][] products =
        Arrays.stream(inputs).map(x -> new double[] {x[0] * x[1]}).toArray(double[][]::new);
    Examples examples = new Examples(inputs, products, Loss.SQUARED);
    KanTrainer trainer = KanTrainer.annealing(300, 0.05, Device.SIMD);
    Kan plain = trainer.fit(start, examples, random, Progress.NONE);
    Kan sparse = trainer.withPenalty(0.01).fit(start, examples, random, Progress.NONE);
    assertTrue(examples.lossOf(plain) < 1e-3, "loss " + examples.lossOf(plain));
    assertTrue(loudEdges(sparse, inputs) < loudEdges(plain, inputs) - 3);
  }

  private static long loudEdges(Kan kan, double[][] inputs) {
    Attribution scores = new Attribution(kan, inputs);
    return kan.places().stream().filter(place -> scores.edge(place) > 0.01).count();
  }
}
