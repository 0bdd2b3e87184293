package io.kindred.eval.experiment.models.neuralgraph;

import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.optimizer.Optimizer;
import io.kindred.embedders.optimizer.TrainingProblem;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;

/** Judges optimisers by a few training runs, which are the same for all of them. */
public record OptimizerTrial(TrainingProblem problem, int steps, int runs, long seed) {
  private static final List<Double> RATES =
      List.of(1e-3, 3e-3, 1e-2, 3e-2, 0.1, 0.2, 0.3, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0);

  /** The mean of a measure of the trained networks. */
  public double mean(Optimizer optimizer, ToDoubleFunction<NeuralNetwork> measure) {
    return meanOver(~seed, optimizer, measure);
  }

  public Optimizer tunedAdam() {
    return Optimizer.adam(bestRate(Optimizer::adam));
  }

  /** The rate that leaves the least training loss, in other runs than those that judge. */
  public double bestRate(DoubleFunction<Optimizer> atRate) {
    TrainingProblem.Batch[] batches = new TrainingProblem.Batch[8];
    Random random = new Random(seed);
    Arrays.setAll(batches, i -> problem.batch(random));
    ToDoubleFunction<NeuralNetwork> loss =
        network -> Arrays.stream(batches).mapToDouble(batch -> batch.lossOf(network)).sum();
    Map<Double, Double> losses = new HashMap<>();
    RATES.forEach(rate -> losses.put(rate, meanOver(seed, atRate.apply(rate), loss)));
    return Collections.min(RATES, Comparator.comparing(losses::get));
  }

  private double meanOver(
      long first, Optimizer optimizer, ToDoubleFunction<NeuralNetwork> measure) {
    return new Random(first)
        .longs(runs)
        .mapToDouble(run -> measure.applyAsDouble(optimizer.train(problem, steps, new Random(run))))
        .average()
        .orElseThrow();
  }
}
