package io.kindred.embedders.gradmetanet;

import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.optimizer.Momenta;
import io.kindred.embedders.optimizer.Optimizer;
import io.kindred.embedders.optimizer.ParameterMap;
import io.kindred.embedders.optimizer.TrainingProblem;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The learned optimiser of section 7.2: {@code change = -alpha (momentum + beta F)}. F reads 19
 * features of each parameter: its value, its gradient, six momenta and 11 for the time. GradMetaNet
 * adds 14, from the batch's gradient factors and six running means of them. Alpha, beta, the
 * momentum's decay and F are all learned, by {@link PersistentEvolution}.
 */
@PublicApi(Tier.ADVANCED)
public final class MomentumOptimizer implements Optimizer {
  private static final double[] DECAYS = {0.1, 0.5, 0.9, 0.99, 0.999, 0.9999};
  private static final int TIME = 11;

  /** The time is the same for all parameters, and at full weight would make them drift together. */
  private static final float TIME_WEIGHT = 0.3f;

  private static final int FEATURES = 2 + DECAYS.length + TIME;
  private static final int GRADIENT_FEATURES = 14;

  /** The width of F. */
  public static final int HIDDEN = 32;

  /** F ends in this many values, whose weights start at 0: it begins as plain momentum. */
  private static final int PROPOSALS = 16;

  /**
   * Alpha, beta, the decay and those weights are stored over this, to learn faster than the rest.
   */
  private static final float PACE = 10;

  /** The DeepSets form of F: an MLP with three hidden layers on each parameter. */
  public static final ParameterMap.Factory DEEP_SETS =
      (parameters, inputs, outputs) -> {
        UnaryOperator<Tensor> hidden = hiddenLayers(parameters, inputs, 3);
        Linear last = new Linear(parameters.scope("last"), HIDDEN, outputs);
        return (networks, features) -> last.apply(hidden.apply(features));
      };

  /**
   * What the optimiser is made of.
   *
   * @param correction F; without it this is descent with a learned rate and momentum
   * @param gradients the GradMetaNet that adds features, if any
   * @param alpha at the start; the paper's is 0.1
   * @param beta at the start; the paper's is 0.001
   */
  public record Design(
      Optional<ParameterMap.Factory> correction,
      Optional<GradMetaNet.Size> gradients,
      double alpha,
      double beta) {}

  private final Parameters parameters;
  private final Parameter logAlpha;
  private final Parameter logBeta;
  private final Parameter decayLogit;
  private final Parameter mixture;
  private final Optional<ParameterMap> correction;
  private final Optional<ParameterHead> head;

  /** Declares an optimiser for networks like this one, with a decay of 0.9. */
  public MomentumOptimizer(Parameters parameters, Design design, NeuralNetwork like) {
    this.parameters = parameters;
    logAlpha = parameters.declare("alpha", paced(design.alpha), 1);
    logBeta = parameters.declare("beta", paced(design.beta), 1);
    decayLogit = parameters.declare("decay", paced(0.9 / 0.1), 1);
    NeuronLayout layout = NeuronLayout.of(like);
    int channels = (1 + DECAYS.length) * layout.channels();
    head =
        design.gradients.map(
            size ->
                new ParameterHead(
                    parameters.scope("head"),
                    new GradMetaNet(parameters.scope("gradients"), size, channels),
                    layout,
                    GRADIENT_FEATURES));
    int inputs = FEATURES + (head.isPresent() ? GRADIENT_FEATURES : 0);
    correction =
        design.correction.map(f -> f.build(parameters.scope("correction"), inputs, PROPOSALS));
    mixture = parameters.declare("mixture", Initializer.ZEROS, PROPOSALS, 1);
  }

  /** ReLU layers of width {@link #HIDDEN} for F, started so that the features do not fade. */
  public static UnaryOperator<Tensor> hiddenLayers(Parameters parameters, int inputs, int count) {
    List<Linear> layers = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int width = i == 0 ? inputs : HIDDEN;
      layers.add(
          new Linear(parameters.scope("hidden" + i), width, HIDDEN, GradMetaNet.start(width)));
    }
    return features -> {
      Tensor x = features;
      for (Linear layer : layers) {
        x = layer.applyRelu(x);
      }
      return x;
    };
  }

  private static Initializer paced(double value) {
    return Initializer.constant((float) (Math.log(value) / PACE));
  }

  private static double valueOf(Parameter paced) {
    return Math.exp((double) PACE * paced.toFloats()[0]);
  }

  /** Gives each row a mean square of 1, as gradients and momenta differ in size by far. */
  private static Tensor unitRows(Tensor rows) {
    return rows.div(rows.square().mean(1).add(Float.MIN_NORMAL).sqrt().unsqueeze(1));
  }

  Parameters parameters() {
    return parameters;
  }

  @Override
  public Run begin(NeuralNetwork start) {
    return new State(Math.toIntExact(start.parameterCount()));
  }

  /** A run reads the optimiser's weights anew at each step, as they change while it learns. */
  private final class State implements Run {
    private final float[] velocity;
    private final Momenta momenta;
    private @Nullable Momenta factorMomenta;
    private int time;

    State(int size) {
      velocity = new float[size];
      momenta = new Momenta(size, DECAYS);
    }

    @Override
    public float[] changes(NeuralNetwork network, TrainingProblem.Batch batch) {
      float[] gradient = batch.gradient(network);
      float[] changes =
          correction
              .map(f -> correct(f, network, batch, gradient))
              .orElse(new float[gradient.length]);
      double alpha = valueOf(logAlpha);
      double beta = valueOf(logBeta);
      double decay = 1 / (1 + 1 / valueOf(decayLogit));
      for (int i = 0; i < changes.length; i++) {
        velocity[i] += (float) ((1 - decay) * (gradient[i] - velocity[i]));
        changes[i] = (float) (-alpha * (velocity[i] + beta * changes[i]));
      }
      time++;
      return changes;
    }

    private float[] correct(
        ParameterMap f, NeuralNetwork network, TrainingProblem.Batch batch, float[] gradient) {
      List<float[]> signals = momenta.update(gradient);
      signals.add(network.flattened());
      try (Tape tape = Tape.inference(parameters.device())) {
        List<Tensor> features = new ArrayList<>(List.of(unitRows(tape.rows(signals)).transpose()));
        features.add(
            tape.constant(Sinusoids.of(new int[] {time}, TIME), 1, TIME)
                .mul(TIME_WEIGHT)
                .broadcastTo(gradient.length, TIME));
        head.ifPresent(
            own -> features.add(fromGradients(tape, own, GradientSet.ofLoss(network, batch))));
        return f.apply(List.of(network), Tensor.concat(1, features))
            .matmul(tape.of(mixture))
            .mul(PACE)
            .toFloats();
      }
    }

    private Tensor fromGradients(Tape tape, ParameterHead own, GradientSet set) {
      if (factorMomenta == null) {
        factorMomenta = new Momenta(set.values().length, DECAYS);
      }
      Tensor factors =
          unitRows(tape.rows(factorMomenta.update(set.values())))
              .transpose()
              .reshape(1, set.layout().neurons(), set.rows(), -1);
      return own.apply(set.layout(), factors).reshape(-1, GRADIENT_FEATURES);
    }
  }
}
