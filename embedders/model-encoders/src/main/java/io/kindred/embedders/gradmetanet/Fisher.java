package io.kindred.embedders.gradmetanet;

import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Shape;
import io.kindred.embedders.network.TapeForward;
import io.kindred.embedders.network.Trace;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.InputException;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * The Fisher information of a network on some inputs (appendix A.3): how far its predictions move
 * when its parameters do. It takes a backward pass for each output, and unless the network is an
 * MLP, for each input too. Parameters are in the order of {@link NeuralNetwork#flattened}.
 *
 * @param inputs one after another
 */
@PublicApi(Tier.ADVANCED)
public record Fisher(NeuralNetwork network, float[] inputs, Likelihood likelihood) {
  /** The most parameters for which the whole matrix is inverted. */
  static final int MAX_INVERTED = 2000;

  /** Added to the diagonal before inverting, as a share of its mean. */
  private static final double DAMPING = 1e-3;

  public Fisher {
    if (inputs.length == 0 || inputs.length % network.input().size() != 0) {
      throw new IllegalArgumentException(
          inputs.length + " values are no inputs of the shape " + network.input());
    }
  }

  /** Inputs drawn evenly from -1 to 1. A seed gives the same ones on every platform. */
  public static float[] uniformInputs(Shape input, int count, long seed) {
    Random random = new Random(seed);
    float[] inputs = new float[Math.multiplyExact(count, input.size())];
    for (int i = 0; i < inputs.length; i++) {
      inputs[i] = 2 * random.nextFloat() - 1;
    }
    return inputs;
  }

  public double[] diagonal() {
    double[] diagonal = new double[Math.toIntExact(network.parameterCount())];
    if (!network.isMlp()) {
      forEachTerm(
          term -> Arrays.setAll(diagonal, i -> diagonal[i] + term[i] * term[i] / examples()));
      return diagonal;
    }
    for (int output = 0; output < network.output().size(); output++) {
      int chosen = output;
      float[] squares =
          GradientSet.of(network, inputs, logits -> likelihood.term(logits, chosen)).meanSquare();
      Arrays.setAll(diagonal, i -> diagonal[i] + squares[i]);
    }
    return diagonal;
  }

  /** The sum of the diagonal: one figure for the network's sensitivity. */
  public double trace() {
    return Arrays.stream(diagonal()).sum();
  }

  /**
   * The inverse of the whole matrix, slightly damped.
   *
   * @throws InputException if the network has too many parameters for that
   */
  public double[][] inverse() {
    if (network.parameterCount() > MAX_INVERTED) {
      throw new InputException(
          network.source(),
          "it has %d parameters, and the whole Fisher matrix is inverted for at most %d"
              .formatted(network.parameterCount(), MAX_INVERTED));
    }
    int size = (int) network.parameterCount();
    double[][] matrix = new double[size][size];
    forEachTerm(
        term -> {
          for (int row = 0; row < size; row++) {
            for (int column = 0; column < size; column++) {
              matrix[row][column] += term[row] * term[column];
            }
          }
        });
    RealMatrix sum = new Array2DRowRealMatrix(matrix, /* copyArray= */ false);
    double damping = Math.max(Float.MIN_NORMAL, DAMPING * sum.getTrace() / size);
    for (int i = 0; i < size; i++) {
      matrix[i][i] += damping;
    }
    return new CholeskyDecomposition(sum, 0, 0)
        .getSolver()
        .getInverse()
        .scalarMultiply(examples())
        .getData();
  }

  /** The direction that lowers a loss most for a given change in the predictions (equation 19). */
  public double[] naturalGradient(double[] gradient) {
    return new Array2DRowRealMatrix(inverse(), /* copyArray= */ false).operate(gradient);
  }

  private int examples() {
    return inputs.length / network.input().size();
  }

  /** Gives each vector v of {@code F = (sum of v v^T) / examples}. */
  private void forEachTerm(Consumer<double[]> consumer) {
    int size = network.input().size();
    for (int from = 0; from < inputs.length; from += size) {
      for (int output = 0; output < network.output().size(); output++) {
        consumer.accept(term(Arrays.copyOfRange(inputs, from, from + size), output));
      }
    }
  }

  private double[] term(float[] input, int output) {
    double[] term = new double[Math.toIntExact(network.parameterCount())];
    try (Tape tape = Backpropagation.open()) {
      List<Tensor> weights = TapeForward.variables(tape, network);
      Trace<Tensor> trace =
          TapeForward.run(network, weights, tape.constant(input, network.input().batched(1)));
      tape.backward(likelihood.term(Backpropagation.logits(network, trace), output));
      int at = 0;
      for (Tensor weight : weights) {
        for (float value : weight.gradient().orElseThrow().toFloats()) {
          term[at++] = value;
        }
      }
    }
    return term;
  }
}
