package io.kindred.embedders.train;

import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import io.kindred.storage.Progress;
import io.kindred.storage.checkpoint.ArrayTensor;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.DoubleSupplier;

/**
 * Trains on shuffled batches, judges the model on held-out items as it goes, and leaves the
 * parameters at their best state. Only the judging copies anything to the host.
 *
 * @param <T> a training item with its labels
 */
public final class SupervisedLoop<T> {
  /** The most times that one run judges the model; it never does so twice in an epoch. */
  private static final int MAX_CHECKS = 50;

  /** The mean loss of a batch. */
  @FunctionalInterface
  public interface BatchLoss<T> {
    Tensor of(Tape tape, List<T> batch);
  }

  /** How long and how to train. */
  public record Plan(
      int steps, int batchSize, Adam.Settings optimizer, long seed, Progress progress) {
    public Plan {
      if (steps < 0 || batchSize < 1) {
        throw new IllegalArgumentException("cannot take " + steps + " batches of " + batchSize);
      }
    }

    /** The steps in one pass over this many items. */
    public static int stepsPerEpoch(int items, int batchSize) {
      return (items - 1) / batchSize + 1;
    }
  }

  /**
   * How a run went.
   *
   * @param steps fewer than planned if it diverged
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
    Adam adam = new Adam(parameters, plan.optimizer());
    Random random = new Random(plan.seed());
    int epoch = Plan.stepsPerEpoch(training.size(), plan.batchSize());
    int checkEvery = Math.max(epoch, plan.steps() / MAX_CHECKS);
    Deque<List<T>> batches = new ArrayDeque<>();
    List<ArrayTensor> best = List.of();
    double bestError = Double.POSITIVE_INFINITY;
    int bestStep = 0;
    int step = 0;
    boolean diverged = false;
    while (step < plan.steps() && !diverged) {
      if (batches.isEmpty()) {
        List<T> shuffled = new ArrayList<>(training);
        Collections.shuffle(shuffled, random);
        batches.addAll(Split.batches(shuffled, plan.batchSize()));
      }
      try (Tape tape = Tape.training(parameters.device(), random)) {
        adam.step(loss.of(tape, batches.remove()));
      }
      plan.progress().update("training", ++step, plan.steps());
      if (step % checkEvery == 0 || step == plan.steps()) {
        double error = validationError.getAsDouble();
        diverged = !Double.isFinite(error);
        if (!diverged && error <= bestError) {
          best = parameters.export();
          bestError = error;
          bestStep = step;
        }
      }
    }
    if (best.isEmpty()) {
      throw new KindredException(
          "training diverged within its first " + step + " steps; try a lower learning rate");
    }
    parameters.restore(best);
    return new Outcome(step, bestStep, bestError, diverged);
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
        float[] values = model.apply(tape, batch).toFloats();
        int width = values.length / batch.size();
        for (int row = 0; row < batch.size(); row++) {
          rows.add(Arrays.copyOfRange(values, row * width, (row + 1) * width));
        }
      }
    }
    return rows;
  }
}
