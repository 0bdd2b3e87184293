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
import java.nio.FloatBuffer;
import java.util.List;

/** Learns the Fisher diagonal of many inputs from the gradients of a few (section 7.1). */
public final class FisherEstimator {
  /** A few gradients of one network, and the diagonal that many others gave. */
  public record Example(GradientSet gradients, float[] diagonal) {}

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
    Standardiser.Sample sample = new Standardiser.Sample();
    for (Example example : split.training()) {
      for (float value : example.diagonal) {
        sample.add(0, value);
      }
    }
    FisherEstimator estimator = new FisherEstimator(parameters.device(), model, sample.fit());
    new SupervisedLoop<Example>(parameters, estimator::loss, plan).run(split);
    return estimator;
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
