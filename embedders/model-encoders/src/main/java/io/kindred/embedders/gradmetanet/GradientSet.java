package io.kindred.embedders.gradmetanet;

import io.kindred.embedders.gradmetanet.NeuronLayout.Block;
import io.kindred.embedders.gradmetanet.NeuronLayout.Factor;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.optimizer.TrainingProblem;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;

/**
 * A network's gradients for several inputs, each as the factors of {@code dW = g a^T} and {@code db
 * = g} (equation 2). It takes {@code rows * neurons} values where whole gradients take {@code rows
 * * parameters}.
 *
 * @param rows one for each input, or in a transformer for each token of each input
 * @param values {@code [neurons, rows, channels]}; not copied, and never changed
 */
@PublicApi(Tier.ADVANCED)
public record GradientSet(NeuronLayout layout, int rows, int channels, float[] values) {
  public GradientSet {
    if (rows < 1 || values.length != layout.neurons() * rows * channels) {
      throw new IllegalArgumentException(
          "%d values for %d neurons, %d rows and %d channels"
              .formatted(values.length, layout.neurons(), rows, channels));
    }
  }

  /**
   * The gradients of a network's output, which need no labels. Several outputs count as their
   * log-sum-exp.
   *
   * @param inputs one after another
   */
  public static GradientSet ofOutput(NeuralNetwork network, float[] inputs) {
    return of(network, inputs, logits -> logits.logSumExp(-1));
  }

  /**
   * The gradients of any objective.
   *
   * @param objective maps the outputs, before any softmax, to values that each depend on one input
   */
  public static GradientSet of(
      NeuralNetwork network, float[] inputs, UnaryOperator<Tensor> objective) {
    return Backpropagation.run(network, inputs, objective);
  }

  /** The gradients of each example's own loss, which is the batch's mean without its 1 / b. */
  public static GradientSet ofLoss(NeuralNetwork network, TrainingProblem.Batch batch) {
    return of(
        network, batch.inputs(), outputs -> batch.loss().apply(outputs).mul(batch.size(network)));
  }

  /** One row's whole gradient, in the order of {@link NeuralNetwork#flattened}. */
  public float[] gradient(int row) {
    return mean(row, row + 1, product -> product);
  }

  /** The mean of all rows' gradients. */
  public float[] meanGradient() {
    return mean(0, rows, product -> product);
  }

  /** The mean of their squares, {@code (g^2)^T (a^2) / b}: the direct estimate of the Fisher. */
  public float[] meanSquare() {
    return mean(0, rows, product -> product * product);
  }

  private float[] mean(int from, int to, DoubleUnaryOperator term) {
    float[] means = new float[layout.parameters()];
    int at = 0;
    for (Block block : layout.blocks()) {
      Factor gradient =
          block
              .gradient()
              .orElseThrow(() -> new IllegalStateException("a normalisation has no factors"));
      Factor activation = block.activation().orElse(null);
      for (int target = 0; target < block.rows().size(); target++) {
        for (int source = 0; source < block.columns(); source++) {
          double sum = 0;
          for (int row = from; row < to; row++) {
            double a = activation == null ? 1 : value(activation, source, row);
            sum += term.applyAsDouble(value(gradient, target, row) * a);
          }
          means[at++] = (float) (sum / (to - from));
        }
      }
    }
    return means;
  }

  private double value(Factor factor, int unit, int row) {
    return values[((factor.space().first() + unit) * rows + row) * channels + factor.channel()];
  }
}
