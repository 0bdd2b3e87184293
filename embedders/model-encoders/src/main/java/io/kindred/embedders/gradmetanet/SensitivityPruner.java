package io.kindred.embedders.gradmetanet;

import io.kindred.embedders.kan.NumberTables;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.train.Split;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * Zeroes a network's least sensitive weights, and measures the damage on inputs that were not
 * scored.
 *
 * @param share of the weights, from 0 to 1
 * @param rows the most inputs to score on, and to measure on
 */
public record SensitivityPruner(WeightPruning method, double share, int rows, long seed) {
  /** One input in this many is kept out of the scoring, to measure the damage on. */
  private static final int HELD_OUT = 5;

  /**
   * The pruned network, and what pruning cost.
   *
   * @param weights those that could be pruned
   * @param errorAddedByMagnitude the error if the smallest weights go instead
   */
  public record Result(
      NeuralNetwork network,
      int weights,
      long zeros,
      double errorAdded,
      double errorAddedByMagnitude,
      int scoredRows,
      int measuredRows) {}

  /** Enough inputs to score and to measure on, drawn evenly from -1 to 1. */
  public List<double[]> drawInputs(NeuralNetwork network) {
    Random random = new Random(seed);
    return Stream.generate(() -> random.doubles(network.input().size(), -1, 1).toArray())
        .limit(rows + Math.max(1L, rows / (HELD_OUT - 1)))
        .toList();
  }

  /** Prunes, given at least two inputs. */
  public Result run(NeuralNetwork network, List<double[]> inputs, Likelihood likelihood) {
    Split<double[]> split = Split.of(inputs, 1.0 / HELD_OUT, seed);
    List<double[]> scored = split.training().stream().limit(rows).toList();
    List<double[]> measured = split.validation().stream().limit(rows).toList();
    Fisher fisher = new Fisher(network, joined(scored), likelihood);
    NeuralNetwork pruned = method.apply(fisher, share);
    int[] weights = WeightPruning.candidates(network);
    float[] values = pruned.flattened();
    return new Result(
        pruned,
        weights.length,
        Arrays.stream(weights).filter(i -> values[i] == 0).count(),
        errorAdded(network, pruned, measured),
        errorAdded(network, WeightPruning.MAGNITUDE.apply(fisher, share), measured),
        scored.size(),
        measured.size());
  }

  private static float[] joined(List<double[]> rows) {
    double[] all = rows.stream().flatMapToDouble(Arrays::stream).toArray();
    return Weights.of(all, all.length).toFloats();
  }

  /** The root of the mean squared change in the outputs. */
  private static double errorAdded(NeuralNetwork before, NeuralNetwork after, List<double[]> rows) {
    return NumberTables.rmse(
        rows.stream().map(before::apply).toArray(double[][]::new),
        rows.stream().map(after::apply).toArray(double[][]::new));
  }
}
