package io.kindred.embedders.gradmetanet;

import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.nn.Schedule;
import io.kindred.embedders.optimizer.Optimizer;
import io.kindred.embedders.optimizer.TrainingProblem;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Random;

/**
 * Teaches a {@link MomentumOptimizer} by "Unbiased Gradient Estimation in Unrolled Computation
 * Graphs with Persistent Evolution Strategies". Pairs of training runs go on under opposite
 * perturbations of its weights. After each stretch, the gap between a pair's losses weighs the
 * <em>sum</em> of its perturbations so far, which credits earlier stretches with their later
 * effects.
 *
 * @param updates the stretches to learn from
 * @param horizon the steps of a run
 * @param stretch the steps between updates
 * @param rate the peak learning rate
 */
@PublicApi(Tier.ADVANCED)
public record PersistentEvolution(int updates, int horizon, int stretch, double rate) {
  private static final int PAIRS = 8;
  private static final float SIGMA = 0.01f;

  /** What the logarithm of a loss counts for once a run has diverged. */
  private static final double WORST = 10;

  public PersistentEvolution {
    if (stretch < 1 || horizon < stretch || horizon % stretch != 0) {
      throw new IllegalArgumentException(
          "stretches of " + stretch + " do not make up " + horizon + " steps");
    }
  }

  /** One training run. The two of a pair share their start and their batches. */
  private static final class Particle {
    final Random random;
    final Optimizer.Run run;
    NeuralNetwork network;

    Particle(Optimizer optimizer, TrainingProblem problem, long seed) {
      random = new Random(seed);
      network = problem.start(random);
      run = optimizer.begin(network);
    }

    /** The logarithm of the loss after some more steps. */
    double advance(TrainingProblem problem, int steps) {
      for (int step = 0; step < steps; step++) {
        network = problem.moved(network, run.changes(network, problem.batch(random)));
      }
      double loss = Math.log(problem.batch(random).lossOf(network) + Float.MIN_NORMAL);
      return loss < WORST ? loss : WORST;
    }
  }

  private record Pair(Particle plus, Particle minus, float[] perturbations) {}

  /** Lowers the logarithm of the loss at the end of each stretch. */
  public void teach(MomentumOptimizer optimizer, TrainingProblem problem, long seed) {
    Parameters store = optimizer.parameters();
    int size = Math.toIntExact(store.count());
    Adam adam = new Adam(store, Adam.Settings.of(Schedule.cosine(rate, updates)).withClipNorm(1));
    Random random = new Random(seed);
    List<Pair> pairs = new ArrayList<>();
    for (int update = 0; update < updates; update++) {
      if (update % (horizon / stretch) == 0) {
        pairs.clear();
        for (long run : random.longs(PAIRS).toArray()) {
          pairs.add(
              new Pair(
                  new Particle(optimizer, problem, run),
                  new Particle(optimizer, problem, run),
                  new float[size]));
        }
      }
      float[] gradient = new float[size];
      pairs.forEach(pair -> addEstimate(store, problem, pair, random, gradient));
      try (Tape tape = Tape.training(store.device(), random)) {
        Tensor weights =
            Tensor.concat(0, store.all().stream().map(each -> tape.of(each).reshape(-1)).toList());
        adam.step(weights.mul(tape.constant(gradient, size)).sum());
      }
    }
  }

  private void addEstimate(
      Parameters store, TrainingProblem problem, Pair pair, Random random, float[] gradient) {
    List<float[]> centre = store.all().stream().map(Parameter::toFloats).toList();
    float[] noise = new float[gradient.length];
    for (int i = 0; i < noise.length; i++) {
      noise[i] = SIGMA * (float) random.nextGaussian();
      pair.perturbations[i] += noise[i];
    }
    assign(store, centre, noise, 1);
    double gap = pair.plus.advance(problem, stretch);
    assign(store, centre, noise, -1);
    gap -= pair.minus.advance(problem, stretch);
    assign(store, centre, noise, 0);
    for (int i = 0; i < gradient.length; i++) {
      gradient[i] += (float) (gap * pair.perturbations[i] / (2 * PAIRS * SIGMA * SIGMA));
    }
  }

  private static void assign(Parameters store, List<float[]> centre, float[] noise, int sign) {
    Iterator<float[]> next = centre.iterator();
    int at = 0;
    for (Parameter parameter : store.all()) {
      float[] values = next.next().clone();
      for (int i = 0; i < values.length; i++) {
        values[i] += sign * noise[at++];
      }
      parameter.assign(values);
    }
  }
}
