package io.kindred.embedders.nn;

import io.kindred.embedders.tensor.AdamUpdate;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** Adam and AdamW, as PyTorch computes them. A step copies nothing to the host. */
@PublicApi(Tier.ADVANCED)
public final class Adam {
  private static final double EPSILON = 1e-8;

  /**
   * How to descend. Start from {@link #of}.
   *
   * @param penalty Adam's weight decay, which is added to the gradient
   * @param decay AdamW's weight decay, which shrinks the weights directly
   * @param clipNorm the longest that the gradient of all parameters together may be
   */
  public record Settings(Schedule schedule, double penalty, double decay, double clipNorm) {
    public Settings {
      if (!(penalty >= 0 && decay >= 0 && clipNorm > 0)) {
        throw new IllegalArgumentException(
            "need decays >= 0 and a norm > 0: " + penalty + ", " + decay + ", " + clipNorm);
      }
    }

    public static Settings of(double rate) {
      return of(Schedule.constant(rate));
    }

    public static Settings of(Schedule schedule) {
      return new Settings(schedule, 0, 0, Double.POSITIVE_INFINITY);
    }

    public Settings withPenalty(double value) {
      return new Settings(schedule, value, decay, clipNorm);
    }

    public Settings withDecay(double value) {
      return new Settings(schedule, penalty, value, clipNorm);
    }

    public Settings withClipNorm(double value) {
      return new Settings(schedule, penalty, decay, value);
    }
  }

  private record Slot(Parameter weights, Parameter mean, Parameter square) {}

  private final List<Slot> slots = new ArrayList<>();
  private final Settings settings;
  private int steps;

  /** Optimises the parameters declared in the scope so far: build the model first. */
  public Adam(Parameters parameters, Settings settings) {
    this(parameters, settings, Parameters.seeded(parameters.device(), 0));
  }

  /** Declares the moments in a store of the caller's, who can then save and restore them. */
  public Adam(Parameters parameters, Settings settings, Parameters moments) {
    this.settings = settings;
    for (Parameter weights : parameters.trained()) {
      Parameters own = moments.scope(weights.name());
      slots.add(
          new Slot(
              weights,
              own.declare("mean", Initializer.ZEROS, weights.shape()),
              own.declare("square", Initializer.ZEROS, weights.shape())));
    }
    if (slots.isEmpty()) {
      throw new IllegalArgumentException("no parameters to optimise; build the model first");
    }
  }

  /** Goes on as after this many steps. */
  public void resumeAt(int step) {
    steps = step;
  }

  /** Runs the loss's tape backwards, and updates each parameter that the loss depends on. */
  public void step(Tensor loss) {
    Tape tape = loss.tape();
    tape.backward(loss);
    UnaryOperator<Tensor> clip = clipping(tape);
    AdamUpdate update = nextUpdate();
    for (Slot slot : slots) {
      tape.gradient(slot.weights())
          .map(clip)
          .ifPresent(g -> slot.weights().descend(g, update, slot.mean(), slot.square()));
    }
  }

  private UnaryOperator<Tensor> clipping(Tape tape) {
    if (Double.isInfinite(settings.clipNorm())) {
      return UnaryOperator.identity();
    }
    Tensor squaredNorm =
        slots.stream()
            .flatMap(slot -> tape.gradient(slot.weights()).stream())
            .map(gradient -> gradient.square().sum())
            .reduce(tape.zeros(), Tensor::add);
    Tensor limit = tape.full((float) settings.clipNorm());
    Tensor factor = limit.div(squaredNorm.sqrt().maximum(limit));
    return gradient -> gradient.mul(factor);
  }

  private AdamUpdate nextUpdate() {
    double rate = settings.schedule().rate(steps++);
    double meanBias = 1 - Math.pow(AdamUpdate.BETA1, steps);
    double rootSquareBias = Math.sqrt(1 - Math.pow(AdamUpdate.BETA2, steps));
    return new AdamUpdate(
        (float) (rate * rootSquareBias / meanBias),
        (float) (EPSILON * rootSquareBias),
        (float) settings.penalty(),
        (float) (1 - rate * settings.decay()));
  }
}
