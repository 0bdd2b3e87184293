package io.kindred.embedders.train;

import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.nn.Schedule;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.KindredException;
import io.kindred.storage.Progress;
import io.kindred.storage.checkpoint.ArrayTensor;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.Function;

/**
 * The loop behind all training of encoders. It descends round after round, checks the model on
 * held-out items, stops when that gains nothing more or training diverges, and leaves the weights
 * at their best state. Only a check copies anything to the host. An instance serves one run.
 */
public final class TrainingLoop {
  /** The most checks of one run; there are never two in a round. */
  private static final int MOST_CHECKS = 50;

  /** The first round of a timed run, which shows its pace. */
  private static final int FIRST_TIMED_STEPS = 10;

  /** What is trained, and on what. It must draw all its randomness from the loop. */
  public interface Course {
    /** The steps of a full round, such as an epoch. */
    int roundLength();

    /**
     * The next round: for each step, how to compute its loss.
     *
     * @param step how many have been taken
     * @param count how many to give, at most a round's length; none says that training has diverged
     */
    List<Function<Tape, Tensor>> round(int step, int count, Random random);

    /** Judges the current weights; not finite once they have diverged. */
    double validationError();

    /** Called after each step, while its tape is open. */
    void afterStep(Tape tape);
  }

  /** How long and how to train. */
  public record Run(int steps, Adam.Settings optimizer, Progress progress, Control control) {}

  private final Parameters parameters;
  private final Course course;
  private final Run run;
  private final Control control;
  private final ResumableRandom random;
  private final Adam adam;
  private final Parameters running;
  private final Parameter lossSum;
  private final MovingAverage average;
  private final List<Check> checks = new ArrayList<>();
  private List<ArrayTensor> kept = List.of();
  private int step;

  public TrainingLoop(Parameters parameters, Course course, Run run, ResumableRandom random) {
    this.parameters = parameters;
    this.course = course;
    this.run = run;
    this.control = run.control;
    this.random = random;
    this.running = Parameters.seeded(parameters.device(), 0).scope("#loop");
    Adam.Settings given = run.optimizer;
    Schedule halving = at -> given.schedule().rate(at) * control.rateShare(checks);
    this.adam =
        new Adam(
            parameters,
            new Adam.Settings(halving, given.penalty(), given.decay(), given.clipNorm()),
            running.scope("adam"));
    this.lossSum = running.declareFixed("loss", Initializer.ZEROS, 1);
    this.average = new MovingAverage(parameters, control.average(), running.scope("average"));
  }

  /**
   * Trains, for one step at least.
   *
   * @throws KindredException if training diverges before it reaches any usable state
   */
  public SupervisedLoop.Outcome run() {
    control.monitor().beginLoop().ifPresent(this::resume);
    while (!isOver()) {
      takeRound();
      control.monitor().endRound(this::state, isOver());
    }
    if (kept.isEmpty()) {
      throw new KindredException(
          "training diverged within its first " + step + " steps; try a lower learning rate");
    }
    parameters.restore(kept);
    Check best = checks.get(control.kept(checks));
    return new SupervisedLoop.Outcome(step, best.step(), best.error(), last().hasDiverged());
  }

  private void takeRound() {
    random.resume(random.state());
    int checkEvery = Math.max(course.roundLength(), run.steps / MOST_CHECKS);
    List<Function<Tape, Tensor>> round =
        course.round(step, Math.min(course.roundLength(), stepsLeft()), random);
    if (round.isEmpty()) {
      checks.add(new Check(step, Double.NaN, Double.NaN));
    }
    for (Function<Tape, Tensor> loss : round) {
      descend(loss);
      run.progress.update("training", step, run.steps);
      if (step % checkEvery == 0 || isAtEnd()) {
        check();
        if (isOver()) {
          return;
        }
      }
    }
  }

  private void descend(Function<Tape, Tensor> lossOf) {
    try (Tape tape = Tape.training(parameters.device(), random)) {
      Tensor loss = lossOf.apply(tape);
      adam.step(loss);
      course.afterStep(tape);
      lossSum.assign(tape.of(lossSum).add(loss.reshape(1)));
      average.update(tape, step++);
    }
  }

  private void check() {
    int steps = step - (checks.isEmpty() ? 0 : last().step());
    double loss = lossSum.toFloats()[0] / steps;
    lossSum.assign(new float[1]);
    average.swap();
    checks.add(
        new Check(step, loss, parameters.areFinite() ? course.validationError() : Double.NaN));
    if (control.kept(checks) == checks.size() - 1) {
      kept = parameters.export();
    }
    average.swap();
  }

  private int stepsLeft() {
    OptionalDouble spent = control.monitor().timeSpent();
    double affordable =
        spent.isEmpty()
            ? run.steps
            : step == 0 ? FIRST_TIMED_STEPS : Math.max(1, step / spent.getAsDouble() - step);
    return (int) Math.min(run.steps - step, Math.ceil(affordable));
  }

  private boolean isAtEnd() {
    return step >= run.steps || control.monitor().timeSpent().orElse(0) >= 1;
  }

  /** A run ends only at a check. */
  private boolean isOver() {
    return !checks.isEmpty()
        && last().step() == step
        && (last().hasDiverged() || control.isOutOfPatience(checks) || isAtEnd());
  }

  private Check last() {
    return checks.get(checks.size() - 1);
  }

  private LoopState state() {
    List<ArrayTensor> current = new ArrayList<>(parameters.export());
    current.addAll(running.export());
    return new LoopState(step, random.state(), List.copyOf(checks), current, kept);
  }

  private void resume(LoopState state) {
    step = state.step();
    random.resume(state.random());
    checks.addAll(state.checks());
    parameters.restore(state.current());
    running.restore(state.current());
    adam.resumeAt(step);
    kept = state.kept();
  }
}
