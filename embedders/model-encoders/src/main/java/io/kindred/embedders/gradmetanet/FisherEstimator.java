package io.kindred.embedders.gradmetanet;

import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Losses;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.train.Split;
import io.kindred.embedders.train.Standardiser;
import io.kindred.embedders.train.SupervisedLoop;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.nio.FloatBuffer;
import java.util.List;

/** Learns the Fisher diagonal of many inputs from the gradients of a few (section 7.1). */
@PublicApi(Tier.ADVANCED)
public final class FisherEstimator {
  /** A few gradients of one network, and the diagonal that many others gave. */
  public record Example(GradientSet gradients, float[] diagonal) {}

  /** Keeps an untrained model's factors near 1. */
  private static final float CORRECTION = 0.3f;

  private final Device device;
  private final GradientModel model;
  private final Standardiser targets;

  private FisherEstimator(Device device, GradientModel model, Standardiser targets) {
    this.device = device;
    this.model = model;
    this.targets = targets;
  }

  /**
   * Trains a model of one output on the squared error, with all targets standardised together.
   *
   * @param parameters those of the model
   */
  public static FisherEstimator train(
      Parameters parameters, GradientModel model, Split<Example> split, SupervisedLoop.Plan plan) {
    return fit(
        parameters, new FisherEstimator(parameters.device(), model, scale(split)), split, plan);
  }

  /**
   * Trains the model to correct the direct estimate by a factor. That is not in the paper, whose
   * model has first to learn the squares and products that the direct estimate computes.
   */
  public static FisherEstimator trainCorrection(
      Parameters parameters, GradientModel model, Split<Example> split, SupervisedLoop.Plan plan) {
    Standardiser targets = scale(split);
    float mean = targets.restore(0, 0);
    float deviation = targets.restore(0, 1) - mean;
    GradientModel corrected =
        (tape, sets) -> {
          Tensor direct = tape.rows(sets.stream().map(GradientSet::meanSquare).toList());
          Tensor factors = model.apply(tape, sets).mul(CORRECTION).add(1);
          return factors.mul(direct.unsqueeze(2)).add(-mean).mul(1 / deviation);
        };
    return fit(
        parameters, new FisherEstimator(parameters.device(), corrected, targets), split, plan);
  }

  private static FisherEstimator fit(
      Parameters parameters,
      FisherEstimator estimator,
      Split<Example> split,
      SupervisedLoop.Plan plan) {
    new SupervisedLoop<Example>(parameters, estimator::loss, plan).run(split);
    return estimator;
  }

  private static Standardiser scale(Split<Example> split) {
    Standardiser.Sample sample = new Standardiser.Sample();
    for (Example example : split.training()) {
      for (float value : example.diagonal) {
        sample.add(0, value);
      }
    }
    return sample.fit();
  }

  /** The diagonal, in the order of {@link NeuralNetwork#flattened}. */
  public float[] estimate(GradientSet gradients) {
    float[] diagonal = SupervisedLoop.outputs(device, List.of(gradients), 1, model::apply).get(0);
    for (int i = 0; i < diagonal.length; i++) {
      diagonal[i] = Math.max(0, targets.restore(0, diagonal[i]));
    }
    return diagonal;
  }

  private Tensor loss(Tape tape, List<Example> batch) {
    Tensor predicted = model.apply(tape, batch.stream().map(Example::gradients).toList());
    FloatBuffer wanted = FloatBuffer.allocate(predicted.size());
    for (Example example : batch) {
      for (float value : example.diagonal) {
        wanted.put(targets.apply(0, value));
      }
    }
    return Losses.meanSquaredError(predicted, tape.constant(wanted.array(), predicted.shape()));
  }
}
