package io.kindred.embedders.neuralgraph;

import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.nn.Schedule;
import io.kindred.embedders.optimizer.Momenta;
import io.kindred.embedders.optimizer.Optimizer;
import io.kindred.embedders.optimizer.ParameterMap;
import io.kindred.embedders.optimizer.TrainingProblem;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/**
 * The learned optimiser of section 4.3. Each parameter has 14 features: the logarithm and the sign
 * of its value, its gradient and five momenta. A model of the whole network transforms them, and an
 * MLP turns both into the parameter's change.
 *
 * <p>It learns by unrolling, with the features taken as constants. The gradient of the run's mean
 * loss with respect to one step's changes is then the sum of all later gradients, so a run needs no
 * tape, and a sample of its steps makes one batch.
 */
@PublicApi(Tier.ADVANCED)
public final class UnrolledOptimizer implements Optimizer {
  private static final double[] DECAYS = {0.5, 0.9, 0.99, 0.999, 0.9999};
  private static final int FEATURES = 2 * (DECAYS.length + 2);
  private static final int CONTEXT = 8;
  private static final int HIDDEN = 32;
  private static final int SAMPLED_STEPS = 16;
  private static final float STEP_SIZE = 0.03f;

  /** Magnitudes below {@code exp(-PRECISION)} have no logarithm, and a scaled value for a sign. */
  private static final int PRECISION = 10;

  /**
   * How long to learn.
   *
   * @param runs the training runs to learn from, one update each
   * @param unroll the steps of each
   */
  public record Plan(int runs, int unroll, double rate, long seed) {}

  private record Step(NeuralNetwork network, float[] features, float[] gradient) {}

  private final Parameters parameters;
  private final ParameterMap context;
  private final Mlp update;

  /** Declares an optimiser around a model, such as {@link GraphFunctional#factory}. */
  public UnrolledOptimizer(Parameters parameters, ParameterMap.Factory model) {
    this.parameters = parameters;
    context = model.build(parameters.scope("context"), FEATURES, CONTEXT);
    update = new Mlp(parameters.scope("update"), FEATURES + CONTEXT, HIDDEN, 2);
  }

  @Override
  public Run begin(NeuralNetwork start) {
    Momenta momenta = momenta(start);
    return (network, batch) -> changes(observe(network, batch, momenta));
  }

  /** Learns to lower the mean loss of a run on the problem. */
  public void learn(TrainingProblem problem, Plan plan) {
    Adam adam =
        new Adam(
            parameters, Adam.Settings.of(Schedule.cosine(plan.rate, plan.runs)).withClipNorm(1));
    Random random = new Random(plan.seed);
    for (int run = 0; run < plan.runs; run++) {
      List<Step> steps = unroll(problem, plan.unroll, random);
      Collections.shuffle(steps, random);
      List<Step> sample = steps.subList(0, Math.min(SAMPLED_STEPS, steps.size()));
      try (Tape tape = Tape.training(parameters.device(), random)) {
        Tensor later = tape.rows(sample.stream().map(Step::gradient).toList()).reshape(-1, 1);
        adam.step(changes(tape, sample).mul(later).sum());
      }
    }
  }

  /** The steps of one run, each with the sum of the gradients that came after it. */
  private List<Step> unroll(TrainingProblem problem, int length, Random random) {
    NeuralNetwork network = problem.start(random);
    Momenta momenta = momenta(network);
    List<Step> steps = new ArrayList<>();
    for (int t = 0; t < length; t++) {
      steps.add(observe(network, problem.batch(random), momenta));
      network = problem.moved(network, changes(steps.get(t)));
    }
    float[] later = problem.batch(random).gradient(network);
    for (int t = length - 1; t >= 0; t--) {
      Step step = steps.get(t);
      steps.set(t, new Step(step.network, step.features, later.clone()));
      for (int i = 0; i < later.length; i++) {
        later[i] += step.gradient[i];
      }
    }
    return steps;
  }

  private static Momenta momenta(NeuralNetwork network) {
    return new Momenta(Math.toIntExact(network.parameterCount()), DECAYS);
  }

  private static Step observe(NeuralNetwork network, TrainingProblem.Batch batch, Momenta momenta) {
    float[] gradient = batch.gradient(network);
    List<float[]> signals = momenta.update(gradient);
    signals.add(network.flattened());
    FloatBuffer features = FloatBuffer.allocate(gradient.length * FEATURES);
    for (int i = 0; i < gradient.length; i++) {
      for (float[] signal : signals) {
        double logarithm = Math.log(Math.abs(signal[i])) / PRECISION;
        features.put((float) Math.max(-1, logarithm));
        features.put(
            logarithm >= -1 ? Math.signum(signal[i]) : (float) (Math.exp(PRECISION) * signal[i]));
      }
    }
    return new Step(network, features.array(), gradient);
  }

  private float[] changes(Step step) {
    try (Tape tape = Tape.inference(parameters.device())) {
      return changes(tape, List.of(step)).toFloats();
    }
  }

  /** The MLP gives a direction and the logarithm of a size. */
  private Tensor changes(Tape tape, List<Step> steps) {
    Tensor features = tape.rows(steps.stream().map(Step::features).toList()).reshape(-1, FEATURES);
    Tensor seen = context.apply(steps.stream().map(Step::network).toList(), features);
    Tensor both = update.apply(Tensor.concat(1, features, seen));
    return both.slice(1, 0, 1).mul(both.slice(1, 1, 2).mul(0.1f).exp()).mul(STEP_SIZE);
  }
}
