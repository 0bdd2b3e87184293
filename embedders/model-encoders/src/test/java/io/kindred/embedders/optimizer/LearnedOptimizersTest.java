package io.kindred.embedders.optimizer;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.gradmetanet.Fisher;
import io.kindred.embedders.gradmetanet.GradMetaNet;
import io.kindred.embedders.gradmetanet.GradientSet;
import io.kindred.embedders.gradmetanet.MomentumOptimizer;
import io.kindred.embedders.gradmetanet.PersistentEvolution;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Shape;
import io.kindred.embedders.neuralgraph.GraphFunctional;
import io.kindred.embedders.neuralgraph.GraphKind;
import io.kindred.embedders.neuralgraph.GraphSpace;
import io.kindred.embedders.neuralgraph.UnrolledOptimizer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Losses;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LearnedOptimizersTest {
  private static final int STEPS = 6;

  /** Fits a plane to the sum of its inputs. */
  private static final TrainingProblem PLANE =
      new TrainingProblem() {
        @Override
        public NeuralNetwork start(Random random) {
          return NetworkBuilder.mlp(random, Activation.IDENTITY, 2, 1);
        }

        @Override
        public Batch batch(Random random) {
          float[] inputs = Fisher.uniformInputs(Shape.of(2), 8, random.nextLong());
          return new Batch(
              inputs,
              outputs ->
                  Losses.meanSquaredError(
                      outputs, outputs.tape().constant(inputs, 8, 2).sum(1).unsqueeze(1)));
        }
      };

  private final NeuralNetwork like = PLANE.start(new Random(1));

  private static double loss(Optimizer optimizer) {
    Random random = new Random(9);
    return IntStream.range(0, 5)
        .mapToDouble(run -> PLANE.batch(random).lossOf(optimizer.train(PLANE, STEPS, random)))
        .sum();
  }

  @Test
  void adamsFirstStepIsItsRateAgainstTheGradient() {
    TrainingProblem.Batch batch = PLANE.batch(new Random(1));
    float[] changes = Optimizer.adam(0.1).begin(like).changes(like, batch);
    for (int i = 0; i < changes.length; i++) {
      assertEquals(-0.1 * Math.signum(batch.gradient(like)[i]), changes[i], 1e-5);
    }
  }

  @Test
  void theGradientsOfALossAreEachExamplesOwn() {
    TrainingProblem.Batch batch = PLANE.batch(new Random(1));
    assertArrayEquals(batch.gradient(like), GradientSet.ofLoss(like, batch).meanGradient(), 1e-6f);
  }

  @ParameterizedTest
  @EnumSource(GraphKind.class)
  void unrollingTeachesAGraphOptimizer(GraphKind kind) {
    TrainingSettings tiny =
        TrainingSettings.seeded(1)
            .withOption("width", 4)
            .withOption("layers", 1)
            .withOption("probes", 0);
    UnrolledOptimizer optimizer =
        new UnrolledOptimizer(
            Parameters.seeded(Device.SIMD, 1),
            GraphFunctional.factory(GraphSpace.fit(kind, List.of(like), tiny)));
    double before = loss(optimizer);
    optimizer.learn(PLANE, new UnrolledOptimizer.Plan(30, STEPS, 0.03, 1));
    assertTrue(loss(optimizer) < before / 3, before + " to " + loss(optimizer));
  }

  @Test
  void anUntaughtOptimizerIsPlainMomentum() {
    MomentumOptimizer.Design design =
        new MomentumOptimizer.Design(
            Optional.of(MomentumOptimizer.DEEP_SETS), Optional.empty(), 2, 1);
    TrainingProblem.Batch batch = PLANE.batch(new Random(1));
    float[] changes =
        new MomentumOptimizer(Parameters.seeded(Device.SIMD, 1), design, like)
            .begin(like)
            .changes(like, batch);
    for (int i = 0; i < changes.length; i++) {
      assertEquals(-2 * (1 - 0.9) * batch.gradient(like)[i], changes[i], 1e-5);
    }
  }

  @Test
  void evolutionAcrossStretchesTeachesAnOptimizerOnGradientSets() {
    MomentumOptimizer.Design design =
        new MomentumOptimizer.Design(
            Optional.of(MomentumOptimizer.DEEP_SETS),
            Optional.of(GradMetaNet.Size.plain(4)),
            0.1,
            0.001);
    MomentumOptimizer optimizer =
        new MomentumOptimizer(Parameters.seeded(Device.SIMD, 1), design, like);
    double before = loss(optimizer);
    new PersistentEvolution(12, STEPS, 3, 0.02).teach(optimizer, PLANE, 1);
    assertTrue(loss(optimizer) < before / 2, before + " to " + loss(optimizer));
  }
}
