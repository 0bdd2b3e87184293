package io.kindred.eval.experiment.models.gradmetanet;

import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.optimizer.TrainingProblem;
import java.util.List;
import java.util.Random;

/**
 * A line through the origin with two slopes, whose target is always 0. Its inputs lie around (1, 2)
 * and (2, 1), so the loss is a narrow valley that follows neither axis (appendix F.2).
 */
final class CurvedRegression implements TrainingProblem {
  private static final int BATCH = 32;
  private static final double SPREAD = 0.1;

  @Override
  public NeuralNetwork start(Random random) {
    return NeuralNetwork.mlp(
        Activation.IDENTITY,
        List.of(Weights.generate(i -> random.nextGaussian(), 1, 2), Weights.zeros(1)));
  }

  @Override
  public Batch batch(Random random) {
    float[] inputs = new float[2 * BATCH];
    for (int example = 0; example < BATCH; example++) {
      int first = 1 + random.nextInt(2);
      inputs[2 * example] = (float) (first + SPREAD * random.nextGaussian());
      inputs[2 * example + 1] = (float) (3 - first + SPREAD * random.nextGaussian());
    }
    return new Batch(inputs, outputs -> outputs.square().mean().mul(0.5f));
  }

  /** The bias stays at 0. */
  @Override
  public NeuralNetwork moved(NeuralNetwork network, float[] changes) {
    return TrainingProblem.super.moved(network, new float[] {changes[0], changes[1], 0});
  }

  /** The loss over all inputs. */
  double expectedLoss(NeuralNetwork network) {
    double noise =
        Math.pow(network.apply(SPREAD, 0)[0], 2) + Math.pow(network.apply(0, SPREAD)[0], 2);
    return (Math.pow(network.apply(1, 2)[0], 2) + Math.pow(network.apply(2, 1)[0], 2)) / 4
        + noise / 2;
  }
}
