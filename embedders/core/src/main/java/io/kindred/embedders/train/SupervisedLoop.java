package io.kindred.embedders.train;

import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import io.kindred.storage.Progress;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.DoubleSupplier;
import java.util.function.Function;

/**
 * The {@link TrainingLoop} for labelled items: each round is an epoch of shuffled batches.
 *
 * @param <T> a training item with its labels
 */
@PublicApi(Tier.ADVANCED)
public final class SupervisedLoop<T> {

  /** The mean loss of a batch. */
  @FunctionalInterface
  public interface BatchLoss<T> {
    Tensor of(Tape tape, List<T> batch);

    /** Called after each step, to bring weights back into their range. */
    default void afterStep(Tape tape) {}
  }

  /**
   * How long and how to train.
   *
   * @param control {@code Control.of(settings)} lets {@code kindred train} resume and plot the run
   */
  public record Plan(
      int steps,
      int batchSize,
      Adam.Settings optimizer,
      long seed,
      Progress progress,
      Control control) {
    public Plan {
      if (steps < 0 || batchSize < 1) {
        throw new IllegalArgumentException("cannot take " + steps + " batches of " + batchSize);
      }
    }

    /** A plan that takes every step, and cannot be resumed. */
    public Plan(int steps, int batchSize, Adam.Settings optimizer, long seed, Progress progress) {
      this(steps, batchSize, optimizer, seed, progress, Control.PLAIN);
    }

    /** The steps in one pass over this many items. */
    public static int stepsPerEpoch(int items, int batchSize) {
      return (items - 1) / batchSize + 1;
    }
  }

  /**
   * How a run went.
   *
   * @param steps fewer than planned if it diverged or stopped early
   * @param bestStep the step after which the kept state was reached
   * @param error that state's validation error
   */
  public record Outcome(int steps, int bestStep, double error, boolean diverged) {
    /** The figures for an encoder's provenance, with scores from {@link Targets#scores}. */
    public Metadata describe(Map<String, Double> scores) {
      Map<String, Object> values = new LinkedHashMap<>();
      values.put("bestStep", bestStep);
      values.put("diverged", diverged);
      values.put("validation", scores);
      return Metadata.of(values);
    }
  }

  private final Parameters parameters;
  private final BatchLoss<T> loss;
  private final Plan plan;

  public SupervisedLoop(Parameters parameters, BatchLoss<T> loss, Plan plan) {
    this.parameters = parameters;
    this.loss = loss;
    this.plan = plan;
  }

  /** Trains, and keeps the state with the least validation loss. */
  public Outcome run(Split<T> split) {
    return run(split.training(), () -> meanLoss(split.validation()));
  }

  /**
   * Trains, and keeps the state with the least error; of equals, the latest.
   *
   * @param validationError judges the current parameters; not finite once they have diverged
   * @throws KindredException if training diverges before it reaches any usable state
   */
  public Outcome run(List<T> training, DoubleSupplier validationError) {
    if (plan.steps() == 0) {
      return new Outcome(0, 0, validationError.getAsDouble(), false);
    }
    TrainingLoop.Run run =
        new TrainingLoop.Run(plan.steps, plan.optimizer, plan.progress, plan.control);
    return new TrainingLoop(
            parameters, new Epochs(training, validationError), run, new ResumableRandom(plan.seed))
        .run();
  }

  private final class Epochs implements TrainingLoop.Course {
    private final List<T> items;
    private final DoubleSupplier error;

    Epochs(List<T> items, DoubleSupplier error) {
      this.items = items;
      this.error = error;
    }

    @Override
    public int roundLength() {
      return Plan.stepsPerEpoch(items.size(), plan.batchSize);
    }

    @Override
    public List<Function<Tape, Tensor>> round(int step, int count, Random random) {
      List<T> shuffled = new ArrayList<>(items);
      Collections.shuffle(shuffled, random);
      return Split.batches(shuffled, plan.batchSize).stream()
          .limit(count)
          .<Function<Tape, Tensor>>map(batch -> tape -> loss.of(tape, batch))
          .toList();
    }

    @Override
    public double validationError() {
      return error.getAsDouble();
    }

    @Override
    public void afterStep(Tape tape) {
      loss.afterStep(tape);
    }
  }

  /** The loss per item, without dropout. */
  public double meanLoss(List<T> items) {
    double total = 0;
    for (List<T> batch : Split.batches(items, plan.batchSize())) {
      try (Tape tape = Tape.inference(parameters.device())) {
        total += (double) loss.of(tape, batch).item() * batch.size();
      }
    }
    return total / items.size();
  }

  /** Runs a model that gives {@code [batch, width]} over the items, and returns each one's row. */
  public static <T> List<float[]> outputs(
      Device device, List<T> items, int batchSize, BiFunction<Tape, List<T>, Tensor> model) {
    List<float[]> rows = new ArrayList<>();
    for (List<T> batch : Split.batches(items, batchSize)) {
      try (Tape tape = Tape.inference(device)) {
        rows.addAll(model.apply(tape, batch).reshape(batch.size(), -1).toRows());
      }
    }
    return rows;
  }
}
