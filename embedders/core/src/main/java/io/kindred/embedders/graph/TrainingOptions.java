package io.kindred.embedders.graph;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.nn.Schedule;
import io.kindred.embedders.train.Control;
import io.kindred.embedders.train.TrainingMonitor;
import java.util.List;
import java.util.OptionalDouble;

/** The options of training any graph network. An architecture may list one with another default. */
public final class TrainingOptions {
  private static final TrainingSettings.Range COUNTS =
      new TrainingSettings.Range(0, Integer.MAX_VALUE);
  private static final TrainingSettings.Range SIZES = new TrainingSettings.Range(1, 100_000);

  public static final EncoderOption<Double> RATE =
      EncoderOption.number("rate", 0.01, "the highest learning rate").forPrediction(0.003);
  public static final EncoderOption<Fall> SCHEDULE =
      EncoderOption.choice("schedule", Fall.LINEAR, "how the rate falls");
  public static final EncoderOption<Integer> WARM_UP =
      EncoderOption.integer("warm-up", 20, COUNTS, "the steps over which the rate rises");
  public static final EncoderOption<Double> CLIP =
      EncoderOption.number("clip", 1, "the longest gradient; 0 for any");
  public static final EncoderOption<Double> DECAY =
      EncoderOption.number("decay", 0, "AdamW's weight decay");
  public static final EncoderOption<Double> PENALTY =
      EncoderOption.number("penalty", 0, "Adam's weight decay, which is added to the gradient");
  public static final EncoderOption<Double> AVERAGE =
      EncoderOption.share("average", 0, "the decay of a moving average of the weights; 0 for none");
  public static final EncoderOption<Integer> PATIENCE =
      EncoderOption.integer(
          Control.PATIENCE,
          15,
          COUNTS,
          "stops after this many validations without a gain; 0 for never");
  public static final EncoderOption<Integer> PLATEAU =
      EncoderOption.integer(
          "plateau",
          0,
          COUNTS,
          "halves the rate after this many validations without a gain; 0 for never");
  public static final EncoderOption<Integer> EPOCHS =
      EncoderOption.integer(
              "epochs", 50, SIZES, "passes over the examples, unless --steps is given")
          .onlyFor(purpose -> purpose == Purpose.PREDICTION);
  public static final EncoderOption<Integer> BATCH =
      EncoderOption.integer("batch", 32, SIZES, "the graphs of one step")
          .onlyFor(purpose -> purpose == Purpose.PREDICTION);

  public static final List<EncoderOption<?>> ALL =
      List.of(
          RATE, SCHEDULE, WARM_UP, CLIP, DECAY, PENALTY, AVERAGE, PATIENCE, PLATEAU, EPOCHS, BATCH);

  /** How the learning rate falls towards the last step. */
  public enum Fall {
    LINEAR,
    COSINE,
    CONSTANT
  }

  private TrainingOptions() {}

  /** When to stop, and which weights to keep. */
  public static Control control(Options options, TrainingMonitor monitor) {
    return new Control(
        monitor, options.get(PATIENCE), 0, options.get(AVERAGE), options.get(PLATEAU));
  }

  /** The optimiser for a run of this many steps, or else of the monitor's time. */
  public static Adam.Settings optimizer(Options options, int steps, TrainingMonitor monitor) {
    double rate = options.get(RATE);
    Schedule falling =
        switch (options.get(SCHEDULE)) {
          case LINEAR -> Schedule.linear(rate, steps);
          case COSINE -> Schedule.cosine(rate, steps);
          case CONSTANT -> Schedule.constant(rate);
        };
    Schedule schedule =
        step -> {
          OptionalDouble spent = monitor.timeSpent();
          return falling.rate(spent.isPresent() ? (int) (spent.getAsDouble() * steps) : step);
        };
    double clip = options.get(CLIP);
    return Adam.Settings.of(schedule.withWarmUp(Math.max(1, options.get(WARM_UP))))
        .withDecay(options.get(DECAY))
        .withPenalty(options.get(PENALTY))
        .withClipNorm(clip > 0 ? clip : Double.POSITIVE_INFINITY);
  }
}
