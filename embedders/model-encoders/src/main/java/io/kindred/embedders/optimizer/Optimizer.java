package io.kindred.embedders.optimizer;

import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.Random;

/** A rule by which to train a network, learned or not. */
@FunctionalInterface
@PublicApi(Tier.ADVANCED)
public interface Optimizer {
  /** One training run, which keeps its momenta. Not thread-safe. */
  @FunctionalInterface
  interface Run {
    /** What to add to each parameter, in the order of {@link NeuralNetwork#flattened}. */
    float[] changes(NeuralNetwork network, TrainingProblem.Batch batch);
  }

  Run begin(NeuralNetwork start);

  /** Trains a new network of the problem. */
  default NeuralNetwork train(TrainingProblem problem, int steps, Random random) {
    NeuralNetwork network = problem.start(random);
    Run run = begin(network);
    for (int step = 0; step < steps; step++) {
      network = problem.moved(network, run.changes(network, problem.batch(random)));
    }
    return network;
  }

  /** Adam, the rule to beat. */
  static Optimizer adam(double rate) {
    return start -> {
      Parameters store = Parameters.seeded(Device.SIMD, 0);
      float[] zeros = new float[Math.toIntExact(start.parameterCount())];
      Parameter changes = store.declare("changes", Initializer.ZEROS, zeros.length);
      Adam adam = new Adam(store, Adam.Settings.of(rate));
      return (network, batch) -> {
        float[] gradient = batch.gradient(network);
        changes.assign(zeros);
        try (Tape tape = Tape.training(Device.SIMD, new Random(0))) {
          adam.step(tape.of(changes).mul(tape.constant(gradient, gradient.length)).sum());
        }
        return changes.toFloats();
      };
    };
  }
}
